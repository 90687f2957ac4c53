package hirtos.emu.arm.isa;

/**
 * How a class of instructions uses the pipeline. The figures are those of LLVM's scheduling model for the Cortex-R52,
 * but where marked as our estimate.
 */
public enum Cost {
    ALU(Unit.ALU, 3, 1, 1),
    SHIFT(Unit.ALU, 2, 0, 1),
    COMPARE(Unit.ALU, 0, 1, 1),
    SATURATE(Unit.ALU, 4, 1, 1),
    MULTIPLY(Unit.MULTIPLY, 4, 0, 1),
    DIVIDE(Unit.DIVIDE, 8, 0, 8),
    /** A transfer of several words holds the unit for a cycle for each pair. */
    LOAD(Unit.MEMORY, 4, 0, 1),
    STORE(Unit.MEMORY, 4, 0, 1),
    BRANCH(Unit.BRANCH, 0, 0, 1),
    /** Our estimate. */
    SYSTEM(Unit.ALONE, 4, 0, 2),
    /** Our estimate: the pipeline is filled again. */
    FLUSH(Unit.ALONE, 0, 0, 8),
    FLOAT_MOVE(Unit.FLOAT_ALU, 4, 1, 1),
    FLOAT_LOAD(Unit.MEMORY, 5, 0, 1),
    FLOAT_ADD(Unit.FLOAT_ALU, 6, 1, 1),
    FLOAT_MULTIPLY(Unit.FLOAT_MULTIPLY, 6, 1, 1),
    FLOAT_MULTIPLY_ADD(Unit.FLOAT_MULTIPLY, 11, 1, 1),
    FLOAT_DIVIDE_SINGLE(Unit.FLOAT_DIVIDE, 7, 1, 7),
    FLOAT_DIVIDE_DOUBLE(Unit.FLOAT_DIVIDE, 17, 1, 17);

    /** Cycles lost to a mispredicted branch. */
    static final int MISPREDICTION = 8;

    /** Our estimate, in bytes. A branch from further on is more often the end of code that was moved out of line. */
    static final int LONGEST_LOOP = 256;

    /** Our estimate of the share of a misprediction that any other conditional branch pays when taken, on average. */
    static final int TAKEN_BRANCH = 2;

    /** Our estimate for emptying the pipeline and fetching a vector. */
    public static final int EXCEPTION_ENTRY = 10;

    /** A kind of execution unit, and how many the core has. */
    public enum Unit {
        ALU(2),
        MULTIPLY(1),
        DIVIDE(1),
        MEMORY(1),
        BRANCH(1),
        FLOAT_ALU(2),
        FLOAT_MULTIPLY(2),
        FLOAT_DIVIDE(1),
        /** Pairs with nothing. */
        ALONE(1);

        public final int count;

        Unit(int count) {
            this.count = count;
        }
    }

    public final Unit unit;

    /** Cycles from issue to the result, or until a store retires. */
    public final int latency;

    /** How many cycles after issue it needs its operands. */
    public final int slack;

    /** How long it holds its unit. */
    public final int occupancy;

    Cost(Unit unit, int latency, int slack, int occupancy) {
        this.unit = unit;
        this.latency = latency;
        this.slack = slack;
        this.occupancy = occupancy;
    }
}
