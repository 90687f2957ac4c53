package hirtos.emu.kernel;

/**
 * The cycles that the kernel is charged. They are those of a native kernel that does the same steps, at the figures of
 * the RV32IMC timing model. docs/kernel-calls.md has the method.
 */
final class Cost {
    /** Saving and restoring four registers 8, stepping the return address 3, the jump through a table 6, the return 3. */
    private static final int ENTRY = 20;

    /** A load, its stall, and a branch that is not taken. */
    static final int TEST = 3;

    /** A load or store, and one instruction that makes or uses its value. */
    private static final int WORD = 2;

    /** Linking or unlinking: the load of a neighbour, four stores, and the queue's bitmap. */
    private static final int LIST_STEP = 6 * WORD;

    private static final int DEVICE_ACCESS = 8;

    /** The registers, the program counter and the status. */
    static final int CONTEXT_WORDS = 33;

    /** Two contexts, eleven protection registers and six fields of the threads, after taking one from the run queue. */
    static final int SWITCH = steps(2, (2 * CONTEXT_WORDS) + 11 + 6, 1, 0);

    /** Tests the stack pointer, the slice and a spoke; counts time and the slice; sets the next alarm. */
    static final int TICK = of(4, 12, 0, 3);

    /** Saves a context, finds the handler and makes its frame; acknowledges and masks. */
    static final int HANDLER = of(3, CONTEXT_WORDS + 6, 0, 2);

    private Cost() {}

    /** Of one entry to the kernel, with these steps. */
    static int of(int tests, int words, int listSteps, int deviceAccesses) {
        return ENTRY + steps(tests, words, listSteps, deviceAccesses);
    }

    private static int steps(int tests, int words, int listSteps, int deviceAccesses) {
        return (tests * TEST) + (words * WORD) + (listSteps * LIST_STEP) + (deviceAccesses * DEVICE_ACCESS);
    }
}
