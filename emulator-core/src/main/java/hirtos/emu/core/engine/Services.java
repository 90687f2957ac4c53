package hirtos.emu.core.engine;

import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the regions of machine code that keep returning to Java: for an operation with no shortcut, say, or to call
 * bytecode. They are better off as bytecode, in which HotSpot inlines such work. It looks at a sample of the returns.
 */
final class Services {

    /** A return costs about as much as bytecode loses on this many instructions. */
    private static final int INSTRUCTIONS = 48;

    private static final int STRIKES = 8;

    private final NavigableMap<Integer, NativeRegion> byPosition = new TreeMap<>();
    private final int period;
    private int count;
    private long instructionsAtSample;
    private @Nullable NativeRegion misplaced;

    Services(EngineMode mode) {
        period = 4 * mode.threshold();
    }

    void add(int position, NativeRegion region) {
        byPosition.put(position, region);
    }

    void clear() {
        byPosition.clear();
        misplaced = null;
    }

    /** The code at a position has needed Java, after so many translated instructions in all. */
    void note(int position, long instructions) {
        // The period varies, so that it does not keep in step with a loop.
        if (++count < period + (instructionsAtSample & 7)) {
            return;
        }
        NativeRegion region = byPosition.floorEntry(position).getValue();
        if (instructions - instructionsAtSample < (long) period * INSTRUCTIONS && ++region.strikes >= STRIKES) {
            misplaced = region;
        }
        count = 0;
        instructionsAtSample = instructions;
    }

    /** A region that should be bytecode, if one has come to light. It is given once. */
    @Nullable
    NativeRegion takeMisplaced() {
        NativeRegion region = misplaced;
        misplaced = null;
        return region;
    }
}
