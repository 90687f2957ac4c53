package hirtos.emu.core.memory;

import java.util.BitSet;

/**
 * What one core, at one privilege, may read and write with no further check. For each 64-byte granule it holds how
 * many bytes from the granule's start are plain, permitted RAM, up to 255. One look-up therefore clears an access of
 * any alignment, or a whole run of neighbouring ones. It is only a cache: zero sends the access the long way, which
 * fills it in, so its contents never change a result.
 */
public final class AccessTable {
    public static final int GRANULE_BITS = 6;
    public static final int GRANULE = 1 << GRANULE_BITS;

    /** The entries for writing follow those for reading. */
    public static final int WRITE_ENTRIES = 1 << (32 - GRANULE_BITS);

    /** So many bytes before the entries are for translated code to use. */
    public static final int PREAMBLE = 2048;

    private static final int MAX_ROOM = 255;
    private static final int PAGE_GRANULES = Ram.PAGE / GRANULE;

    /** The longest run that one look-up can always clear. */
    public static final int MAX_SPAN = MAX_ROOM - GRANULE + 1;

    private final Ram ram;
    private final HostMemory entries = new HostMemory(PREAMBLE, 2L * WRITE_ENTRIES);

    /** The pages that may have entries for reading, and for writing. */
    private final BitSet readPages = new BitSet();

    private final BitSet writePages = new BitSet();

    AccessTable(Ram ram) {
        this.ram = ram;
    }

    /** Where the entries are, for translated code. */
    public long hostAddress() {
        return entries.address();
    }

    public boolean canRead(int address, int size) {
        return entries.read(address >>> GRANULE_BITS, 1) - (address & (GRANULE - 1)) >= size;
    }

    public boolean canWrite(int address, int size) {
        return entries.read((address >>> GRANULE_BITS) + (long) WRITE_ENTRIES, 1) - (address & (GRANULE - 1)) >= size;
    }

    /**
     * Opens the page around {@code address}, as far as it lies in {@code permitted}, which must be RAM. What may be
     * written must also be readable.
     */
    public void open(int address, Range permitted, Access access) {
        long granule = Integer.toUnsignedLong(address) & -GRANULE;
        long page = granule & -Ram.PAGE;
        Range reach = permitted.intersect(new Range(page, page + Ram.PAGE + MAX_ROOM));
        if (access == Access.WRITE) {
            reach = ram.openForWriting(address, reach);
        }
        reach = ram.unguarded(address, reach);
        if (granule < reach.start() || !reach.contains(address, 1)) {
            return;
        }
        (access == Access.WRITE ? writePages : readPages).set((int) (page / Ram.PAGE));
        long half = access == Access.WRITE ? WRITE_ENTRIES : 0;
        long first = granuleFrom(reach.start());
        long end = granuleFrom(Math.min(reach.end(), page + Ram.PAGE));
        long firstShort = Math.max(first, Math.min(end, granuleFrom(reach.end() - MAX_ROOM)));
        entries.fillFew(half + first, (int) (firstShort - first), MAX_ROOM);
        for (long at = firstShort; at < end; at++) {
            entries.write(half + at, 1, (int) (reach.end() - at * GRANULE));
        }
    }

    /** Forgets the rights to {@code range}, because they have changed. */
    public void close(Range range) {
        close(range, readPages, 0);
        closeForWriting(range);
    }

    void closeForWriting(Range range) {
        close(range, writePages, WRITE_ENTRIES);
    }

    private void close(Range range, BitSet pages, long half) {
        if (range.isEmpty()) {
            return;
        }
        long first = Math.max(0, range.start() - MAX_ROOM) / GRANULE;
        long end = granuleFrom(Math.min(range.end(), Range.ALL.end()));
        while (first < end) {
            long page = pages.nextSetBit((int) (first / PAGE_GRANULES));
            long from = Math.max(first, page * PAGE_GRANULES);
            if (page < 0 || from >= end) {
                return;
            }
            first = Math.min(end, (page + 1) * PAGE_GRANULES);
            entries.fillFew(half + from, (int) (first - from), 0);
        }
    }

    /** The number of the first granule that starts at or after {@code address}. */
    private static long granuleFrom(long address) {
        return (address + GRANULE - 1) >> GRANULE_BITS;
    }
}
