package hirtos.emu.core.memory;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Consumer;

/**
 * A window whose pages each show some other part of {@link Ram}, or nothing. Code in it is translated like any other;
 * loads and stores through it always go the long way. Whoever moves its pages saves and restores where they are.
 */
public final class Alias {
    public static final int PAGE = 1 << 16;

    static final long NOWHERE = -1;

    final Range range;

    private final long[] targets;
    private final Consumer<Range> codeChanged;

    /** The pages from which a decoder has read, or tried to, since they last moved. */
    private final BitSet fetched = new BitSet();

    Alias(Range range, Consumer<Range> codeChanged) {
        this.range = range;
        this.codeChanged = codeChanged;
        this.targets = new long[(int) (range.bytes() / PAGE)];
        Arrays.fill(targets, NOWHERE);
    }

    /** {@code target} is the start of a page's worth of a bank, or of {@link Ram.Hidden} memory. */
    public void map(int page, int target) {
        move(page, Integer.toUnsignedLong(target));
    }

    public void unmap(int page) {
        move(page, NOWHERE);
    }

    private void move(int page, long target) {
        if (targets[page] != target) {
            targets[page] = target;
            if (fetched.get(page)) {
                fetched.clear(page);
                // What was decoded from nothing has no length, and at the very start would not count as inside.
                codeChanged.accept(new Range(startOf(page) - 2, startOf(page + 1)));
            }
        }
    }

    void noteFetch(int address) {
        fetched.set(pageOf(address));
    }

    long resolve(int address) {
        long target = targets[pageOf(address)];
        return target == NOWHERE ? NOWHERE : target + ((address - (int) range.start()) % PAGE);
    }

    /** The page that holds {@code address}, or an empty range if it shows nothing. */
    Range pageAt(int address) {
        int page = pageOf(address);
        return targets[page] == NOWHERE ? Range.EMPTY : new Range(startOf(page), startOf(page + 1));
    }

    /** Reports a change to backing bytes at each place where this window shows them. */
    void backingChanged(Range backing) {
        for (int page = fetched.nextSetBit(0); page >= 0; page = fetched.nextSetBit(page + 1)) {
            Range shown = backing.intersect(new Range(targets[page], targets[page] + PAGE));
            if (targets[page] != NOWHERE && !shown.isEmpty()) {
                long shift = startOf(page) - targets[page];
                codeChanged.accept(new Range(shown.start() + shift, shown.end() + shift));
            }
        }
    }

    private int pageOf(int address) {
        return (address - (int) range.start()) / PAGE;
    }

    private long startOf(int page) {
        return range.start() + ((long) page * PAGE);
    }
}
