package hirtos.emu.kernel;

/** The addresses from {@code start} up to, but not including, {@code end}. */
public record Range(long start, long end) {
    /** From a guest's address and length, both unsigned. */
    public static Range of(int start, int bytes) {
        long first = Integer.toUnsignedLong(start);
        return new Range(first, first + Integer.toUnsignedLong(bytes));
    }

    public static String hex(long address) {
        return "0x"
                + Long.toHexString((address & 0xFFFF_FFFFL) | (1L << Integer.SIZE))
                        .substring(1);
    }

    public long bytes() {
        return end - start;
    }

    public boolean contains(int address) {
        long unsigned = Integer.toUnsignedLong(address);
        return start <= unsigned && unsigned < end;
    }

    public boolean contains(Range other) {
        return start <= other.start && other.end <= end;
    }

    public boolean overlaps(Range other) {
        return Math.max(start, other.start) < Math.min(end, other.end);
    }

    /** Whether both ends are multiples of {@code alignment}. */
    public boolean isAligned(int alignment) {
        return start % alignment == 0 && end % alignment == 0;
    }

    @Override
    public String toString() {
        return hex(start) + ".." + hex(end);
    }
}
