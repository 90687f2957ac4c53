package hirtos.emu.kernel;

/**
 * What firmware sets at build time. Pool sizes are for each core, and {@code maxThreads} counts the idle and tick
 * threads.
 */
public record Configuration(
        int maxThreads,
        int maxMutexes,
        int maxCondvars,
        int maxTimers,
        int tickMicros,
        int sliceTicks,
        int wheelSpokes) {
    static final int MAX_POOL = 1024;
    static final int SHORTEST_TICK = 10;
    static final int LONGEST_TICK = 1_000_000;

    /** Rejects a value out of range, under the name that the firmware set it by. */
    public Configuration {
        check("HIRTOS_MAX_THREADS", maxThreads, 3, MAX_POOL);
        check("HIRTOS_MAX_MUTEXES", maxMutexes, 0, MAX_POOL);
        check("HIRTOS_MAX_CONDVARS", maxCondvars, 0, MAX_POOL);
        check("HIRTOS_MAX_TIMERS", maxTimers, 0, MAX_POOL);
        check("HIRTOS_TICK_US", tickMicros, SHORTEST_TICK, LONGEST_TICK);
        check("HIRTOS_SLICE_TICKS", sliceTicks, 1, Integer.MAX_VALUE);
        check("HIRTOS_WHEEL_SPOKES", wheelSpokes, 1, 4096);
    }

    private static void check(String name, int value, int least, int most) {
        if (value < least || value > most) {
            throw new IllegalArgumentException(
                    name + " is " + Integer.toUnsignedString(value) + ", but must be from " + least + " to " + most);
        }
    }
}
