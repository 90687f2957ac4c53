package hirtos.emu.console.trace;

import hirtos.emu.core.memory.Range;
import java.util.HashMap;
import java.util.Map;

/** A count for each halfword of the address space. */
final class Counts {
    private static final int PAGE_BITS = 12;
    private static final int HALFWORDS = 1 << (PAGE_BITS - 1);

    private final Map<Integer, long[]> pages = new HashMap<>();
    private int latestNumber = -1;
    private long[] latest = new long[0];

    void add(int address) {
        if (address >>> PAGE_BITS != latestNumber) {
            latestNumber = address >>> PAGE_BITS;
            latest = pages.computeIfAbsent(latestNumber, key -> new long[HALFWORDS]);
        }
        latest[(address >>> 1) % HALFWORDS]++;
    }

    long at(int address) {
        long[] page = pages.get(address >>> PAGE_BITS);
        return page == null ? 0 : page[(address >>> 1) % HALFWORDS];
    }

    long most(Range code) {
        long most = 0;
        for (long address = code.start(); address < code.end(); address += 2) {
            most = Math.max(most, at((int) address));
        }
        return most;
    }
}
