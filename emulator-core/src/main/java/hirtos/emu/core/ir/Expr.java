package hirtos.emu.core.ir;

/**
 * A value with no side effect. A {@link Slot} in it is read when the statement that holds it runs, not when it is
 * built: keep an earlier value with {@link Ir#let}.
 */
public sealed interface Expr {
    /** A number known when the instruction is decoded. */
    record Const(int value) implements Expr {}

    /** A register or flag of the core or, from {@link #FIRST_TEMPORARY} on, a value within one instruction. */
    record Slot(int index) implements Expr {
        public static final int FIRST_TEMPORARY = 64;
        public static final int COUNT = 128;

        public boolean isTemporary() {
            return index >= FIRST_TEMPORARY;
        }
    }

    /** One of the built-in operations. */
    record Binary(Op op, Expr left, Expr right) implements Expr {}

    /** A plain Java method, for what would be long-winded in operations. */
    record Call(Helper helper, Expr left, Expr right) implements Expr {}

    static Expr of(int value) {
        return new Const(value);
    }

    /** Builds an operation, folding what is known, so that a meaning need not single out its trivial cases. */
    default Expr apply(Op op, Expr right) {
        if (!(right instanceof Const b)) {
            boolean commutes = op == Op.ADD || op == Op.AND || op == Op.OR || op == Op.XOR || op == Op.MULTIPLY;
            return commutes && this instanceof Const ? right.apply(op, this) : new Binary(op, this, right);
        }
        if (this instanceof Const a) {
            return of(op.apply(a.value, b.value));
        }
        if (op == Op.SUB) {
            return plus(-b.value);
        }
        if (op == Op.ADD && this instanceof Binary sum && sum.op == Op.ADD && sum.right instanceof Const c) {
            return sum.left.plus(c.value + b.value);
        }
        boolean changesNothing = switch (op) {
            case ADD, OR, XOR, SHIFT_LEFT, SHIFT_RIGHT, SHIFT_RIGHT_SIGNED -> b.value == 0;
            case AND -> b.value == -1;
            default -> false;
        };
        return changesNothing ? this : new Binary(op, this, right);
    }

    default Expr plus(Expr right) {
        return apply(Op.ADD, right);
    }

    default Expr plus(int right) {
        return plus(of(right));
    }

    default Expr minus(Expr right) {
        return apply(Op.SUB, right);
    }

    default Expr and(Expr right) {
        return apply(Op.AND, right);
    }

    default Expr and(int right) {
        return and(of(right));
    }

    /** This value without any constant that is added to it last. */
    default Expr base() {
        return this instanceof Binary sum && sum.op == Op.ADD && sum.right instanceof Const ? sum.left : this;
    }

    /** What is added to {@link #base()}. */
    default int displacement() {
        return this instanceof Binary sum && sum.op == Op.ADD && sum.right instanceof Const c ? c.value : 0;
    }
}
