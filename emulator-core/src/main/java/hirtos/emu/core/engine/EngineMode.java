package hirtos.emu.core.engine;

/**
 * When code is translated, and into what. This changes speed and nothing else.
 *
 * @param threshold how often execution must arrive somewhere before the code there becomes bytecode
 * @param background whether another host thread makes bytecode, while the interpreter goes on
 * @param machineCode whether to make machine code instead, on a host that can run it
 */
public record EngineMode(int threshold, boolean background, boolean machineCode) {
    public static final EngineMode INTERPRETER = new EngineMode(Integer.MAX_VALUE, false, false);
    public static final EngineMode JIT = new EngineMode(1000, true, true);
    public static final EngineMode BYTECODE = new EngineMode(1000, true, false);

    /** These translate almost at once, so that short tests reach translated code. */
    public static final EngineMode EAGER_JIT = new EngineMode(2, false, true);

    public static final EngineMode EAGER_BYTECODE = new EngineMode(2, false, false);

    private static final int MACHINE_CODE_THRESHOLD = 100;

    /** Some 500 MB of addresses, which is more than the code cache can need. An eager mode has little, so that tests fill it. */
    int machineCodeBytes() {
        return threshold < JIT.threshold ? threshold << 15 : 1 << 29;
    }

    /** Every so many arrivals, a core is looked at for a {@linkplain SpinWaits wait}. It is odd, unlike most periods. */
    long spinInterval() {
        return threshold == INTERPRETER.threshold ? Long.MAX_VALUE : (4L * threshold) + 1;
    }

    /** Machine code costs far less to make, since HotSpot has no part in it. */
    int machineCodeThreshold() {
        return Math.min(threshold, MACHINE_CODE_THRESHOLD);
    }
}
