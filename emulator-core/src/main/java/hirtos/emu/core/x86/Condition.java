package hirtos.emu.core.x86;

import hirtos.emu.core.ir.Op;

/** A test of the host's flags, with its number in an opcode. */
public enum Condition {
    OVERFLOW(0x0),
    NO_OVERFLOW(0x1),
    BELOW(0x2),
    NOT_BELOW(0x3),
    EQUAL(0x4),
    NOT_EQUAL(0x5),
    NOT_ABOVE(0x6),
    ABOVE(0x7),
    NEGATIVE(0x8),
    NOT_NEGATIVE(0x9),
    UNORDERED(0xA),
    ORDERED(0xB),
    LESS(0xC),
    NOT_LESS(0xD),
    NOT_GREATER(0xE),
    GREATER(0xF);

    private static final Condition[] BY_NUMBER = values();

    final int number;

    Condition(int number) {
        this.number = number;
    }

    static Condition of(Op comparison) {
        return switch (comparison) {
            case EQUAL -> EQUAL;
            case NOT_EQUAL -> NOT_EQUAL;
            case LESS -> LESS;
            case AT_LEAST -> NOT_LESS;
            case LESS_UNSIGNED -> BELOW;
            case AT_LEAST_UNSIGNED -> NOT_BELOW;
            default -> throw new IllegalArgumentException(comparison + " is no comparison");
        };
    }

    public Condition negated() {
        return BY_NUMBER[number ^ 1];
    }
}
