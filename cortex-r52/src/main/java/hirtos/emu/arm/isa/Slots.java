package hirtos.emu.arm.isa;

import hirtos.emu.core.ir.Expr;

/** Where the core's registers are. R0 to R14 of the current mode are slots 0 to 14, and {@link Flags} has the flags. */
public final class Slots {
    public static final int SP = 13;
    public static final int LR = 14;
    public static final int PC = 15;

    /** The sticky saturation flag, 0 or 1. */
    public static final Expr.Slot Q = new Expr.Slot(16);

    /** The four GE flags, each spread over its byte. */
    public static final Expr.Slot GE = new Expr.Slot(17);

    /** The core keeps these non-zero while floating point, or Advanced SIMD, would trap. */
    public static final Expr.Slot FLOATING_POINT_OFF = new Expr.Slot(18);

    public static final Expr.Slot SIMD_OFF = new Expr.Slot(19);

    /** What the exclusive monitor has marked. Both are zero while it has marked nothing. */
    public static final Expr.Slot MARKED_ADDRESS = new Expr.Slot(20);

    public static final Expr.Slot MARKED_BYTES = new Expr.Slot(21);

    /** The core keeps copies of the TPIDRURW and the TPIDRURO here, and of the bit of the HSTR that traps them. */
    public static final Expr.Slot USER_POINTER = new Expr.Slot(22);

    public static final Expr.Slot THREAD_POINTER = new Expr.Slot(23);
    public static final Expr.Slot POINTERS_TRAPPED = new Expr.Slot(24);

    /** The 64 words of D0 to D31, low word first. The first 32 are S0 to S31. */
    public static final int VECTORS = Expr.Slot.FIRST_BULK;

    public static final int VECTOR_WORDS = 64;

    /** The whole FPSCR. */
    public static final int FPSCR = VECTORS + VECTOR_WORDS;

    /** The CPSR's mode, and its A, I, F, E and IL. */
    public static final Expr.Slot STATE = new Expr.Slot(FPSCR + 1);

    /** The bits of {@link #STATE} that only the core may change just now. It keeps this up to date, and does not save it. */
    public static final Expr.Slot GUARDED_STATE = new Expr.Slot(FPSCR + 2);

    /** From here to the last slot, an instruction may keep what it likes. Nothing there outlives it. */
    public static final int SCRATCH = FPSCR + 4;

    private Slots() {}

    public static String nameOf(int register) {
        return switch (register) {
            case SP -> "sp";
            case LR -> "lr";
            case PC -> "pc";
            default -> "r" + register;
        };
    }
}
