package hirtos.emu.console.trace;

import hirtos.emu.core.memory.Range;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;

/** A count for each halfword of the address space. */
final class Counts {
    private static final int PAGE_BITS = 12;
    private static final int HALFWORDS = 1 << (PAGE_BITS - 1);

    private final Map<Integer, long[]> pages = new HashMap<>();
    private final NavigableSet<Long> pageStarts = new TreeSet<>();
    private int latestNumber = -1;
    private long[] latest = new long[0];

    void add(int address) {
        if (address >>> PAGE_BITS != latestNumber) {
            latestNumber = address >>> PAGE_BITS;
            latest = pages.computeIfAbsent(latestNumber, this::newPage);
        }
        latest[(address >>> 1) % HALFWORDS]++;
    }

    private long[] newPage(int number) {
        pageStarts.add((long) number << PAGE_BITS);
        return new long[HALFWORDS];
    }

    long at(int address) {
        long[] page = pages.get(address >>> PAGE_BITS);
        return page == null ? 0 : page[(address >>> 1) % HALFWORDS];
    }

    /** It looks only at pages that have counts, since a damaged line table can give any range. */
    long most(Range code) {
        long most = 0;
        for (Long page = pageStarts.ceiling(code.start() & -(1L << PAGE_BITS));
                page != null && page < code.end();
                page = pageStarts.higher(page)) {
            Range part = code.intersect(new Range(page, page + (1 << PAGE_BITS)));
            for (long address = part.start(); address < part.end(); address += 2) {
                most = Math.max(most, at((int) address));
            }
        }
        return most;
    }
}
