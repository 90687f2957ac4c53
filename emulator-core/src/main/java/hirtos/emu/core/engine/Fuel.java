package hirtos.emu.core.engine;

/**
 * The two counters of translated code in one {@code long}, so that one subtraction charges both: the cycles left
 * before the deadline, above a countdown of instructions.
 */
final class Fuel {
    /** No more than two instructions share a cycle, so their count has room for these. */
    static final int MAX_CYCLES = 1 << 18;

    private static final int INSTRUCTION_BITS = 20;
    private static final long INSTRUCTIONS = (1L << INSTRUCTION_BITS) - 1;

    private Fuel() {}

    static long tank(long cycles) {
        return cycles << INSTRUCTION_BITS | INSTRUCTIONS;
    }

    static long cost(int cycles, int instructions) {
        return ((long) cycles << INSTRUCTION_BITS) + instructions;
    }

    /** The least fuel with which a path of this many cycles ends before the deadline. */
    static long needed(int cycles) {
        return cost(cycles + 1, 0);
    }

    static long cycles(long used) {
        return used >> INSTRUCTION_BITS;
    }

    static long instructions(long used) {
        return used & INSTRUCTIONS;
    }
}
