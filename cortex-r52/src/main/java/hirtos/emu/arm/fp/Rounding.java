package hirtos.emu.arm.fp;

/** The ways to round. */
public enum Rounding {
    NEAREST,
    UP,
    DOWN,
    ZERO,
    TIES_AWAY;

    /** The mode that an FPSCR selects. */
    public static Rounding of(int fpscr) {
        return switch ((fpscr & Fpscr.ROUNDING) >> Fpscr.ROUNDING_SHIFT) {
            case 0 -> NEAREST;
            case 1 -> UP;
            case 2 -> DOWN;
            default -> ZERO;
        };
    }

    /** Rounds to a whole number, and keeps the sign of a zero. Unlike a switch, these tests fold for a constant. */
    double toIntegral(double value) {
        if (this == UP || (this == ZERO && value < 0)) {
            return Math.ceil(value);
        } else if (this == DOWN || this == ZERO) {
            return Math.floor(value);
        }
        double even = Math.rint(value);
        return this == TIES_AWAY && Math.abs(value - even) == 0.5 ? value + Math.copySign(0.5, value) : even;
    }

    /** Whether a magnitude goes up from {@code kept}. {@code lost} is the fraction beyond it, in units of 2^-64. */
    boolean increments(boolean negative, long kept, long lost) {
        return switch (this) {
            case NEAREST -> lost < 0 && (lost != Long.MIN_VALUE || (kept & 1) != 0);
            case UP -> lost != 0 && !negative;
            case DOWN -> lost != 0 && negative;
            case ZERO -> false;
            case TIES_AWAY -> lost < 0;
        };
    }
}
