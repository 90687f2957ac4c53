package hirtos.emu.arm.cpu;

/** The bits of the SCTLR and the HSCTLR. */
public final class Control {
    public static final int M = 1;
    public static final int A = 1 << 1;
    public static final int C = 1 << 2;
    public static final int CP15BEN = 1 << 5;
    public static final int ITD = 1 << 7;
    public static final int SED = 1 << 8;
    public static final int I = 1 << 12;
    public static final int NTWI = 1 << 16;
    public static final int BR = 1 << 17;
    public static final int NTWE = 1 << 18;
    public static final int WXN = 1 << 19;
    public static final int UWXN = 1 << 20;
    public static final int EE = 1 << 25;
    public static final int TE = 1 << 30;

    private Control() {}
}
