package hirtos.emu.core.memory;

import java.util.NavigableSet;
import java.util.TreeSet;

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

    private static final int MAX_ROOM = 255;

    /** The longest run that one look-up can always clear. */
    public static final int MAX_SPAN = MAX_ROOM - GRANULE + 1;

    private final Ram ram;
    private final HostMemory entries = new HostMemory(2L * WRITE_ENTRIES);
    private final NavigableSet<Long> filledPages = new TreeSet<>();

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
        if (granule < reach.start() || !reach.contains(address, 1)) {
            return;
        }
        filledPages.add(page);
        long half = access == Access.WRITE ? WRITE_ENTRIES : 0;
        long end = Math.min(reach.end(), page + Ram.PAGE);
        for (long at = (reach.start() + GRANULE - 1) & -GRANULE; at < end; at += GRANULE) {
            entries.write(half + (at >> GRANULE_BITS), 1, (int) Math.min(reach.end() - at, MAX_ROOM));
        }
    }

    /** Forgets the rights to {@code range}, because they have changed. */
    public void close(Range range) {
        close(range, 0);
        closeForWriting(range);
    }

    void closeForWriting(Range range) {
        close(range, WRITE_ENTRIES);
    }

    private void close(Range range, long half) {
        if (range.isEmpty()) {
            return;
        }
        long start = Math.max(0, range.start() - MAX_ROOM) & -GRANULE;
        if (range.end() - start <= 4 * Ram.PAGE) {
            clear(half, start, range.end());
            return;
        }
        for (long page : filledPages.subSet(start & -Ram.PAGE, range.end())) {
            clear(half, Math.max(page, start), Math.min(page + Ram.PAGE, range.end()));
        }
    }

    private void clear(long half, long start, long end) {
        for (long at = start; at < Math.min(end, Range.ALL.end()); at += GRANULE) {
            entries.write(half + (at >> GRANULE_BITS), 1, 0);
        }
    }
}
