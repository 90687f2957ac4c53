package hirtos.emu.core.ir;

import java.util.List;

/** The value of a {@link Shortcut.Floats}. */
public sealed interface FloatTerm {
    /** Whether it has 64 bits. */
    boolean wide();

    /** The number that starts at a bulk slot. */
    record Input(int slot, boolean wide) implements FloatTerm {}

    /** Positive zero. */
    record Zero(boolean wide) implements FloatTerm {}

    /** A word that is not a floating-point number, made into one. */
    record FromInteger(int slot, boolean signed, boolean wide) implements FloatTerm {}

    /** One of three words, as the first number is below, equal to or above the second. */
    record Order(FloatTerm a, FloatTerm b, int less, int equal, int greater) implements FloatTerm {
        @Override
        public boolean wide() {
            return false;
        }
    }

    /** A function's result. */
    record Applied(Function function, List<FloatTerm> operands, boolean wide) implements FloatTerm {}

    /** What can be done to numbers. */
    enum Function {
        ADD,
        SUBTRACT,
        MULTIPLY,
        DIVIDE,
        SQUARE_ROOT,

        /** The first operand plus the product of the others, rounded once. */
        FUSED,
        CHANGE_PRECISION,

        /** These round towards zero, to a word. */
        TO_SIGNED,
        TO_UNSIGNED,

        /** From here on, none is ever inexact. */
        NEGATE,
        ABSOLUTE,
        MINIMUM,
        MAXIMUM,

        /** These give all ones or all zeros. */
        EQUAL,
        AT_LEAST,
        GREATER,

        /** These round to a whole number. */
        NEAREST,
        FLOOR,
        CEILING,
        TRUNCATE;

        public FloatTerm of(FloatTerm... operands) {
            boolean wide = this == CHANGE_PRECISION
                    ? !operands[0].wide()
                    : operands[0].wide() && this != TO_SIGNED && this != TO_UNSIGNED;
            return new Applied(this, List.of(operands), wide);
        }
    }

    default boolean mayBeInexact() {
        if (this instanceof Applied applied) {
            return applied.function.compareTo(Function.NEGATE) < 0
                    || applied.operands.stream().anyMatch(FloatTerm::mayBeInexact);
        } else if (this instanceof Order order) {
            return order.a.mayBeInexact() || order.b.mayBeInexact();
        }
        return this instanceof FromInteger && !wide();
    }
}
