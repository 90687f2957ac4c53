package hirtos.emu.core.ir;

import java.util.Optional;

/** A function from two ints to an int, with no side effect, for what would be long-winded in operations. */
@FunctionalInterface
public interface Helper {
    int apply(int left, int right);

    /** False where this is the exception: a cache's miss, which fills a line. */
    default boolean isPure(int left, int right) {
        return true;
    }

    /** Builds a call. A helper that can tell its result from the shape of its arguments overrides this. */
    default Expr of(Expr left, Expr right) {
        return left instanceof Expr.Const a && right instanceof Expr.Const b
                ? Expr.of(apply(a.value(), b.value()))
                : new Expr.Call(this, left, right);
    }

    /** The same value in operations, if translated code is better off with those than with a call. */
    default Optional<Expr> spelledOut(Expr left, Expr right) {
        return Optional.empty();
    }

    /** A value that is zero only if the result is, and the call can be left out. */
    default Expr isNeeded(Expr left, Expr right) {
        return Expr.of(1);
    }
}
