package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Op;

/**
 * What is known of a word that may depend on when a counter is read: it is from {@code low} to {@code low + spread},
 * wrapping round at 32 bits.
 *
 * @param age how many laps of a loop ago the oldest reading that it depends on was made; 0 if it is exact
 */
record Estimate(int low, long spread, int age) {
    private static final long ALL = 0xFFFF_FFFFL;

    static Estimate exactly(int value) {
        return new Estimate(value, 0, 0);
    }

    /** For a counter that has moved from one value to the other, by less than half of its range. */
    static Estimate between(int first, int last) {
        return last - first >= 0 ? of(first, last - first, 0) : of(last, -(long) (last - first), 0);
    }

    private static Estimate of(long low, long spread, int age) {
        return spread >= ALL ? new Estimate(0, ALL, age) : new Estimate((int) low, spread, spread == 0 ? 0 : age);
    }

    boolean isExact() {
        return spread == 0;
    }

    boolean mayBe(int value) {
        return Integer.toUnsignedLong(value - low) <= spread;
    }

    Estimate older() {
        return of(low, spread, age + 1);
    }

    /** For any function of the two. */
    Estimate anythingWith(Estimate other) {
        return of(0, ALL, Math.max(age, other.age));
    }

    Estimate apply(Op op, int right) {
        return apply(op, exactly(right));
    }

    Estimate apply(Op op, Estimate b) {
        if (isExact() && b.isExact()) {
            return exactly(op.apply(low, b.low));
        }
        int oldest = Math.max(age, b.age);
        return switch (op) {
            case ADD -> of(low + b.low, spread + b.spread, oldest);
            case SUB -> of((long) low - b.low - b.spread, spread + b.spread, oldest);
            case AND -> ofBits(ones() & b.ones(), zeros() | b.zeros(), oldest);
            case OR -> ofBits(ones() | b.ones(), zeros() & b.zeros(), oldest);
            case XOR -> ofBits(differing(b), (ones() & b.ones()) | (zeros() & b.zeros()), oldest);
            case EQUAL -> mayBe(b.low) || b.mayBe(low) ? of(0, 1, oldest) : exactly(0);
            case NOT_EQUAL -> apply(Op.EQUAL, b).apply(Op.XOR, 1);
            case LESS_UNSIGNED -> most() < b.least() ? exactly(1) : of(0, least() >= b.most() ? 0 : 1, oldest);
            case AT_LEAST_UNSIGNED -> apply(Op.LESS_UNSIGNED, b).apply(Op.XOR, 1);
            case LESS -> biased().apply(Op.LESS_UNSIGNED, b.biased());
            case AT_LEAST -> apply(Op.LESS, b).apply(Op.XOR, 1);
            default ->
                b.isExact() ? scaled(op, b.low) : isExact() && op.commutes() ? b.scaled(op, low) : anythingWith(b);
        };
    }

    /** Unsigned, by a divisor that is not zero. */
    Estimate dividedBy(long divisor) {
        return of(least() / divisor, (most() / divisor) - (least() / divisor), age);
    }

    private Estimate scaled(Op op, int by) {
        long factor = Integer.toUnsignedLong(by);
        return switch (op) {
            case SHIFT_LEFT -> scaled(Op.MULTIPLY, 1 << by);
            case SHIFT_RIGHT -> dividedBy(1L << (by & 31));
            case SHIFT_RIGHT_SIGNED -> biased().scaled(Op.SHIFT_RIGHT, by).apply(Op.SUB, Integer.MIN_VALUE >>> by);
            case MULTIPLY -> of(low * factor, factor != 0 && spread > ALL / factor ? ALL : spread * factor, age);
            case MULTIPLY_HIGH_UNSIGNED -> {
                long lowest = (least() * factor) >>> 32;
                yield of(lowest, ((most() * factor) >>> 32) - lowest, age);
            }
            default -> anythingWith(this);
        };
    }

    /** In the same order without a sign as this is with one. */
    private Estimate biased() {
        return apply(Op.ADD, Integer.MIN_VALUE);
    }

    private boolean wraps() {
        return Integer.toUnsignedLong(low) + spread > ALL;
    }

    private long least() {
        return wraps() ? 0 : Integer.toUnsignedLong(low);
    }

    private long most() {
        return wraps() ? ALL : Integer.toUnsignedLong(low) + spread;
    }

    /** The bits that are certainly set, and those that are certainly clear. Only the leading ones are known. */
    private int ones() {
        return low & knownBits();
    }

    private int zeros() {
        return ~low & knownBits();
    }

    private int knownBits() {
        return (int) (-1L << (Long.SIZE - Long.numberOfLeadingZeros(least() ^ most())));
    }

    private int differing(Estimate other) {
        return (ones() & other.zeros()) | (zeros() & other.ones());
    }

    private static Estimate ofBits(int ones, int zeros, int age) {
        return of(ones, Integer.toUnsignedLong(~(ones | zeros)), age);
    }

    /** A record's own takes tens of milliseconds to link. */
    @Override
    public boolean equals(Object other) {
        return other instanceof Estimate that && that.low == low && that.spread == spread && that.age == age;
    }

    @Override
    public int hashCode() {
        return (low * 31) + (int) spread;
    }
}
