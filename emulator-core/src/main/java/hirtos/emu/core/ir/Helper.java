package hirtos.emu.core.ir;

import java.util.function.IntBinaryOperator;

/**
 * A public static method from two ints to an int, with no side effect. The interpreter calls {@code function}, and
 * translated code calls the same method by its name.
 */
public record Helper(Class<?> owner, String name, IntBinaryOperator function) {
    public Expr of(Expr left, Expr right) {
        return new Expr.Call(this, left, right);
    }
}
