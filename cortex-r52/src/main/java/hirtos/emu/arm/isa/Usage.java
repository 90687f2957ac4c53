package hirtos.emu.arm.isa;

/** What one instruction asks of the pipeline. Sets are bit masks: of R0 to R14 and the flags, and of vector words. */
public final class Usage {
    /** The bit for N, Z, C and V, and the one for the FPSCR's. */
    public static final int FLAGS = 15;

    public static final int FLOAT_FLAGS = 16;

    /** The row's, unless the operands make the instruction an exception return. */
    public Cost cost;

    /** Read when the class of the instruction says. */
    public int reads;

    /** Read at issue, as a shifted operand is, and two cycles after, as data to store is. */
    public int readsEarly;

    public int readsLate;
    public int writes;

    /** Written as the ALU would: an updated base. */
    public int writesBack;

    public long readsVectors;
    public long writesVectors;

    /** How many loads and stores it makes. */
    public int accesses;

    public boolean jumps;

    /** Whether it is a conditional branch a short way back. */
    public boolean loops;

    public int length;
    public int nextContext;

    public Usage(Cost cost) {
        this.cost = cost;
    }
}
