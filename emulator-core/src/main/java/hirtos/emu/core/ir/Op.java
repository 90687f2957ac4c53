package hirtos.emu.core.ir;

/** The operations on two words. Shifts use the low five bits of their count, and comparisons give 0 or 1. */
public enum Op {
    ADD,
    SUB,
    AND,
    OR,
    XOR,
    SHIFT_LEFT,
    SHIFT_RIGHT,
    SHIFT_RIGHT_SIGNED,
    ROTATE_RIGHT,
    MULTIPLY,
    MULTIPLY_HIGH,
    MULTIPLY_HIGH_UNSIGNED,
    EQUAL,
    NOT_EQUAL,
    LESS,
    AT_LEAST,
    LESS_UNSIGNED,
    AT_LEAST_UNSIGNED;

    public int apply(int a, int b) {
        return switch (this) {
            case ADD -> a + b;
            case SUB -> a - b;
            case AND -> a & b;
            case OR -> a | b;
            case XOR -> a ^ b;
            case SHIFT_LEFT -> a << b;
            case SHIFT_RIGHT -> a >>> b;
            case SHIFT_RIGHT_SIGNED -> a >> b;
            case ROTATE_RIGHT -> Integer.rotateRight(a, b);
            case MULTIPLY -> a * b;
            case MULTIPLY_HIGH -> (int) (((long) a * b) >> 32);
            case MULTIPLY_HIGH_UNSIGNED -> (int) ((Integer.toUnsignedLong(a) * Integer.toUnsignedLong(b)) >> 32);
            case EQUAL -> a == b ? 1 : 0;
            case NOT_EQUAL -> a != b ? 1 : 0;
            case LESS -> a < b ? 1 : 0;
            case AT_LEAST -> a >= b ? 1 : 0;
            case LESS_UNSIGNED -> Integer.compareUnsigned(a, b) < 0 ? 1 : 0;
            case AT_LEAST_UNSIGNED -> Integer.compareUnsigned(a, b) >= 0 ? 1 : 0;
        };
    }

    public boolean isComparison() {
        return compareTo(EQUAL) >= 0;
    }

    public boolean commutes() {
        return switch (this) {
            case ADD, AND, OR, XOR, MULTIPLY, EQUAL, NOT_EQUAL -> true;
            default -> false;
        };
    }

    /** The comparison that holds when this one does not. */
    Op negated() {
        return switch (this) {
            case EQUAL -> NOT_EQUAL;
            case NOT_EQUAL -> EQUAL;
            case LESS -> AT_LEAST;
            case AT_LEAST -> LESS;
            case LESS_UNSIGNED -> AT_LEAST_UNSIGNED;
            case AT_LEAST_UNSIGNED -> LESS_UNSIGNED;
            default -> throw new IllegalStateException(this + " is no comparison");
        };
    }
}
