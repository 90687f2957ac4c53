package hirtos.emu.arm.isa;

/**
 * The state of a core that changes what instructions mean or cost. It seldom changes, so each such state has decoded
 * code of its own, and nothing is tested as it runs.
 */
public record Conditions(boolean strictAlignment, boolean bigEndian, Cached instructions, Cached data) {
    public static final int COUNT = 36;

    /** How much of the Normal memory that the core can reach a cache serves. Only some needs a look at each address. */
    public enum Cached {
        NONE(0),
        SOME(1),
        ALL(2);

        final int digit;

        Cached(int digit) {
            this.digit = digit;
        }
    }

    /** A number below {@link #COUNT}. */
    public int index() {
        return (strictAlignment ? 1 : 0) + (bigEndian ? 2 : 0) + (4 * instructions.digit) + (12 * data.digit);
    }
}
