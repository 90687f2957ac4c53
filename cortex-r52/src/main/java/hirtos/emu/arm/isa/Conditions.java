package hirtos.emu.arm.isa;

/**
 * The state of a core that changes what instructions mean or cost. It seldom changes, so each such state has decoded
 * code of its own, and nothing is tested as it runs.
 */
public record Conditions(boolean strictAlignment, boolean bigEndian, boolean instructionCache, boolean dataCache) {
    public static final int COUNT = 16;

    /** A number below {@link #COUNT}. */
    public int index() {
        return (strictAlignment ? 1 : 0) | (bigEndian ? 2 : 0) | (instructionCache ? 4 : 0) | (dataCache ? 8 : 0);
    }
}
