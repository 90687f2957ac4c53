package hirtos.emu.core.memory;

import hirtos.emu.core.Hex;
import java.util.List;

/** The addresses from {@code start} up to but not including {@code end}, as unsigned numbers. */
public record Range(long start, long end) {
    public static final Range ALL = new Range(0, 1L << 32);
    public static final Range EMPTY = new Range(0, 0);

    public static Range of(int address, long length) {
        long start = Integer.toUnsignedLong(address);
        return new Range(start, start + length);
    }

    public boolean isEmpty() {
        return end <= start;
    }

    public long bytes() {
        return end - start;
    }

    /** Whether both ends are multiples of {@code alignment}. */
    public boolean isAligned(int alignment) {
        return start % alignment == 0 && end % alignment == 0;
    }

    public boolean overlaps(Range other) {
        return Math.max(start, other.start) < Math.min(end, other.end);
    }

    public boolean contains(int address) {
        return contains(address, 1);
    }

    public boolean contains(int address, long length) {
        long first = Integer.toUnsignedLong(address);
        return first >= start && first + length <= end;
    }

    public boolean contains(Range other) {
        return other.start >= start && other.end <= end;
    }

    /** Whether {@code ranges}, in rising order, hold all of this between them. */
    public boolean isCoveredBy(List<Range> ranges) {
        long covered = start;
        for (Range range : ranges) {
            covered = range.start <= covered && covered < range.end ? range.end : covered;
        }
        return covered >= end;
    }

    public Range intersect(Range other) {
        return new Range(Math.max(start, other.start), Math.min(end, other.end));
    }

    /** The smallest range that holds both. */
    public Range span(Range other) {
        return isEmpty() ? other : new Range(Math.min(start, other.start), Math.max(end, other.end));
    }

    @Override
    public String toString() {
        String last = end > ALL.end ? "0x" + Long.toHexString(end - 1) : Hex.word((int) (end - 1));
        return Hex.word((int) start) + "-" + last;
    }
}
