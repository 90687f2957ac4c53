package hirtos.emu.arm.cpu;

import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.Arrays;
import java.util.function.Consumer;

/** The regions of one PMSAv8 MPU, each a base register and a limit register. */
public final class Mpu implements Stateful {
    /** In a base register: never execute, the lower levels have access too, and nobody may write. */
    public static final int XN = 1;

    public static final int UNPRIVILEGED = 1 << 1;
    public static final int READ_ONLY = 1 << 2;

    /** In a limit register, below the three bits that choose an attribute from the MAIRs. */
    public static final int ENABLED = 1;

    public static final int GRANULE = 64;

    static final int NONE = -1;
    static final int SEVERAL = -2;

    /** The region at an address, {@link #NONE} or {@link #SEVERAL}, and the addresses around it with the same answer. */
    record Match(int region, Range range) {}

    private final int[] bases;
    private final int[] limits;
    private final Consumer<Range> onChange;
    private int enabled;
    private long revision;

    Mpu(int regions, Consumer<Range> onChange) {
        this.bases = new int[regions];
        this.limits = new int[regions];
        this.onChange = onChange;
    }

    public int regions() {
        return bases.length;
    }

    /** A region that does not exist reads as zero. */
    public int base(int region) {
        return region < regions() ? bases[region] : 0;
    }

    public int limit(int region) {
        return region < regions() ? limits[region] : 0;
    }

    /** Sets both of a region's registers at once. A region that does not exist ignores it. */
    public void set(int region, int newBase, int newLimit) {
        int base = newBase & ~0x20;
        int limit = newLimit & ~0x30;
        if (region >= regions() || (base == bases[region] && limit == limits[region])) {
            return;
        }
        Range before = range(region);
        boolean sameRights = ((base ^ bases[region]) | (limit ^ limits[region])) % GRANULE == 0;
        bases[region] = base;
        limits[region] = limit;
        enabled = (enabled & ~(1 << region)) | (limit & ENABLED) << region;
        revision += sameRights ? 0 : 1;
        Range after = range(region);
        Range common = before.intersect(after);
        if (sameRights && !common.isEmpty()) {
            Range both = before.span(after);
            onChange.accept(new Range(both.start(), common.start()));
            onChange.accept(new Range(common.end(), both.end()));
        } else {
            onChange.accept(before);
            onChange.accept(after);
        }
    }

    /** Counts the changes to anything but where a region lies. */
    long revision() {
        return revision;
    }

    /** One bit for each region, as in the HPRENR. */
    public int enabled() {
        return enabled;
    }

    public void setEnabled(int mask) {
        for (int region = 0; region < regions(); region++) {
            set(region, bases[region], (limits[region] & ~ENABLED) | (mask >>> region & 1));
        }
    }

    /** The addresses of a region, which are none while it is off. */
    public Range range(int region) {
        return (limits[region] & ENABLED) == 0 ? Range.EMPTY : new Range(start(region), end(region));
    }

    Match match(int address) {
        long at = Integer.toUnsignedLong(address);
        long low = 0;
        long high = Range.ALL.end();
        int found = NONE;
        for (int left = enabled; left != 0; left &= left - 1) {
            int region = Integer.numberOfTrailingZeros(left);
            long start = start(region);
            long end = end(region);
            if (end <= start) {
                continue;
            }
            if (at < start) {
                high = Math.min(high, start);
            } else if (at >= end) {
                low = Math.max(low, end);
            } else {
                found = found == NONE ? region : SEVERAL;
                low = Math.max(low, start);
                high = Math.min(high, end);
            }
        }
        return new Match(found, new Range(low, high));
    }

    void reset() {
        Arrays.fill(bases, 0);
        Arrays.fill(limits, 0);
        enabled = 0;
    }

    private long start(int region) {
        return Integer.toUnsignedLong(bases[region] & -GRANULE);
    }

    private long end(int region) {
        return Integer.toUnsignedLong(limits[region] & -GRANULE) + GRANULE;
    }

    @Override
    public void exchange(State state) {
        state.each(bases);
        state.each(limits);
        enabled = state.of(enabled);
    }
}
