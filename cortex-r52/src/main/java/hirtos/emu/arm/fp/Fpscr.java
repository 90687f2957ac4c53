package hirtos.emu.arm.fp;

/** The bits of the floating-point status and control register. */
public final class Fpscr {
    public static final int INVALID = 1;
    public static final int DIVISION_BY_ZERO = 1 << 1;
    public static final int OVERFLOW = 1 << 2;
    public static final int UNDERFLOW = 1 << 3;
    public static final int INEXACT = 1 << 4;
    public static final int INPUT_DENORMAL = 1 << 7;
    public static final int ROUNDING_SHIFT = 22;
    public static final int ROUNDING = 3 << ROUNDING_SHIFT;
    public static final int FLUSH_TO_ZERO = 1 << 24;
    public static final int DEFAULT_NAN = 1 << 25;
    public static final int ALTERNATIVE_HALF = 1 << 26;
    public static final int SATURATED = 1 << 27;
    public static final int CONDITIONS = 0xF000_0000;

    /** The rest read as zero: there are no trapped exceptions and no short vectors. */
    public static final int WRITABLE = 0xFFC0_009F;

    private Fpscr() {}
}
