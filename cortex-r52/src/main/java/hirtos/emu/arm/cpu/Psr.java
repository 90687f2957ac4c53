package hirtos.emu.arm.cpu;

/** The fields of the CPSR and the SPSRs, other than the flags. */
public final class Psr {
    public static final int MODE = 0x1F;
    public static final int T = 1 << 5;
    public static final int F = 1 << 6;
    public static final int I = 1 << 7;
    public static final int A = 1 << 8;
    public static final int E = 1 << 9;
    public static final int IL = 1 << 20;
    public static final int IT = 0x0600_FC00;

    private Psr() {}

    /** ITSTATE, which means nothing in A32 or with an empty mask. */
    static int itState(int status) {
        int it = (status >>> 25 & 3) | (status >>> 8 & 0xFC);
        return (status & T) == 0 || (it & 15) == 0 ? 0 : it;
    }

    public static int ofItState(int it) {
        return (it & 3) << 25 | (it & 0xFC) << 8;
    }
}
