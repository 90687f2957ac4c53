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
            case MULTIPLY_HIGH -> multiplyHigh(a, b);
            case MULTIPLY_HIGH_UNSIGNED -> multiplyHighUnsigned(a, b);
            case EQUAL -> equal(a, b);
            case NOT_EQUAL -> equal(a, b) ^ 1;
            case LESS -> less(a, b);
            case AT_LEAST -> less(a, b) ^ 1;
            case LESS_UNSIGNED -> lessUnsigned(a, b);
            case AT_LEAST_UNSIGNED -> lessUnsigned(a, b) ^ 1;
        };
    }

    public boolean isComparison() {
        return compareTo(EQUAL) >= 0;
    }

    boolean commutes() {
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

    // Translated code calls these too. They have no branches, whose one profile all callers would share.

    public static int multiplyHigh(int a, int b) {
        return (int) (((long) a * b) >> 32);
    }

    public static int multiplyHighUnsigned(int a, int b) {
        return (int) (((a & 0xFFFF_FFFFL) * (b & 0xFFFF_FFFFL)) >> 32);
    }

    public static int equal(int a, int b) {
        return (int) ((((a ^ b) & 0xFFFF_FFFFL) - 1) >>> 63);
    }

    public static int less(int a, int b) {
        return (int) (((long) a - b) >>> 63);
    }

    public static int lessUnsigned(int a, int b) {
        return (int) (((a & 0xFFFF_FFFFL) - (b & 0xFFFF_FFFFL)) >>> 63);
    }
}
