package hirtos.emu.core.ir;

import java.util.function.UnaryOperator;

/**
 * A value with no side effect. A {@link Slot} in it is read when the statement that holds it runs, not when it is
 * built: keep an earlier value with {@link Ir#let}.
 *
 * <p>Equality is written out because a record's own takes tens of milliseconds to link, and the translator leans on it.
 */
public sealed interface Expr {
    /** A number known when the instruction is decoded. */
    record Const(int value) implements Expr {
        @Override
        public boolean equals(Object other) {
            return other instanceof Const constant && constant.value == value;
        }

        @Override
        public int hashCode() {
            return value;
        }
    }

    /** A register or flag of the core, or a value within one instruction. Its index says which. */
    record Slot(int index) implements Expr {
        /** Registers are the slots below this, and the flags. */
        public static final int REGISTERS = 32;

        public static final int FIRST_FLAG = 60;
        public static final int FIRST_TEMPORARY = 64;
        public static final int FIRST_BULK = 128;
        public static final int COUNT = 256;

        public Slot {
            if (index >= REGISTERS && index < FIRST_FLAG) {
                throw new IllegalArgumentException("there is no slot " + index);
            }
        }

        /** A register that is written far more often than it is read. Translated code puts off computing it. */
        public boolean isFlag() {
            return index >= FIRST_FLAG && index < FIRST_TEMPORARY;
        }

        public boolean isTemporary() {
            return index >= FIRST_TEMPORARY && index < FIRST_BULK;
        }

        /** Its place in a set of registers and flags. Other slots have none. */
        public long bit() {
            return index < FIRST_TEMPORARY ? 1L << index : 0;
        }

        /** A temporary that no instruction uses. The engines keep parts of expressions in these. */
        public boolean isSpare() {
            return index >= FIRST_TEMPORARY + Ir.TEMPORARIES && index < FIRST_BULK;
        }

        /** A register that an {@link Operation} may change, so translated code keeps no copy of it. */
        public boolean isBulk() {
            return index >= FIRST_BULK;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof Slot slot && slot.index == index;
        }

        @Override
        public int hashCode() {
            return index;
        }
    }

    /** One of the built-in operations. */
    record Binary(Op op, Expr left, Expr right) implements Expr {
        @Override
        public boolean equals(Object other) {
            return other instanceof Binary that && that.op == op && that.left.equals(left) && that.right.equals(right);
        }

        @Override
        public int hashCode() {
            return (op.hashCode() * 31 + left.hashCode()) * 31 + right.hashCode();
        }
    }

    /** A {@link Helper}'s result. */
    record Call(Helper helper, Expr left, Expr right) implements Expr {
        @Override
        @SuppressWarnings("ReferenceEquality") // To take two helpers for different ones costs only speed.
        public boolean equals(Object other) {
            return other instanceof Call that
                    && that.helper == helper
                    && that.left.equals(left)
                    && that.right.equals(right);
        }

        @Override
        public int hashCode() {
            return (left.hashCode() * 31) + right.hashCode();
        }
    }

    static Expr of(int value) {
        return new Const(value);
    }

    /** Builds an operation, folding what is known. */
    default Expr apply(Op op, Expr right) {
        return Folding.fold(op, this, right);
    }

    default Expr apply(Op op, int right) {
        return apply(op, of(right));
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

    default Expr or(Expr right) {
        return apply(Op.OR, right);
    }

    default Expr xor(Expr right) {
        return apply(Op.XOR, right);
    }

    default Expr not() {
        return apply(Op.XOR, -1);
    }

    default Expr shiftLeft(int count) {
        return apply(Op.SHIFT_LEFT, count);
    }

    default Expr shiftRight(int count) {
        return apply(Op.SHIFT_RIGHT, count);
    }

    default Expr shiftRightSigned(int count) {
        return apply(Op.SHIFT_RIGHT_SIGNED, count);
    }

    /** The {@code width} bits from {@code lowest} up, extended to a word. */
    default Expr field(int lowest, int width, boolean signed) {
        if (signed) {
            return shiftLeft(32 - lowest - width).shiftRightSigned(32 - width);
        }
        return lowest + width == 32 ? shiftRight(lowest) : shiftRight(lowest).and((1 << width) - 1);
    }

    /** Replaces parts, from the outside in, and folds what is left. {@code change} gives back a part to keep it. */
    @SuppressWarnings("ReferenceEquality") // Keeping a part is giving back the same object.
    default Expr map(UnaryOperator<Expr> change) {
        Expr changed = change.apply(this);
        if (changed == this && this instanceof Binary binary) {
            Expr left = binary.left.map(change);
            Expr right = binary.right.map(change);
            return left == binary.left && right == binary.right ? this : left.apply(binary.op, right);
        }
        if (changed == this && this instanceof Call call) {
            Expr left = call.left.map(change);
            Expr right = call.right.map(change);
            return left == call.left && right == call.right ? this : call.helper.of(left, right);
        }
        return changed;
    }

    default Expr replace(Expr old, Expr replacement) {
        // A class of its own is quicker to make than a lambda, until HotSpot has optimised this.
        return map(new UnaryOperator<>() {
            @Override
            public Expr apply(Expr part) {
                return part.equals(old) ? replacement : part;
            }
        });
    }

    /** The set of registers and flags that are in it. */
    default long reads() {
        if (this instanceof Binary binary) {
            return binary.left.reads() | binary.right.reads();
        } else if (this instanceof Call call) {
            return call.left.reads() | call.right.reads();
        }
        return this instanceof Slot slot ? slot.bit() : 0;
    }

    /** The highest index of any slot in it, or -1. */
    default int highestSlot() {
        if (this instanceof Binary binary) {
            return Math.max(binary.left.highestSlot(), binary.right.highestSlot());
        } else if (this instanceof Call call) {
            return Math.max(call.left.highestSlot(), call.right.highestSlot());
        }
        return this instanceof Slot slot ? slot.index : -1;
    }

    default boolean mentions(Slot slot) {
        if (this instanceof Binary binary) {
            return binary.left.mentions(slot) || binary.right.mentions(slot);
        }
        return this instanceof Call call ? call.left.mentions(slot) || call.right.mentions(slot) : slot.equals(this);
    }

    /** How many parts it has. */
    default int size() {
        if (this instanceof Binary binary) {
            return 1 + binary.left.size() + binary.right.size();
        }
        return this instanceof Call call ? 1 + call.left.size() + call.right.size() : 1;
    }

    default int evaluate(int[] slots) {
        if (this instanceof Binary binary) {
            return binary.op.apply(binary.left.evaluate(slots), binary.right.evaluate(slots));
        }
        if (this instanceof Call call) {
            return call.helper.apply(call.left.evaluate(slots), call.right.evaluate(slots));
        }
        return this instanceof Slot slot ? slots[slot.index] : ((Const) this).value;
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
