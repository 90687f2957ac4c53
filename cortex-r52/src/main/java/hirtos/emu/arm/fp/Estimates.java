package hirtos.emu.arm.fp;

/** The estimates of reciprocals and reciprocal roots, and the steps that refine them: single precision, standard controls. */
public final class Estimates {
    private static final Format SINGLE = Format.SINGLE;

    private Estimates() {}

    public static long reciprocal(FloatUnit unit, long operand, int[] words) {
        SoftFloat soft = unit.soft(words);
        long a = soft.flushed(operand);
        long sign = a & SINGLE.sign();
        long exponent = SINGLE.magnitude(a) >> 23;
        if (SINGLE.isNaN(a)) {
            return soft.propagate(a, 0, 0);
        } else if (SINGLE.isZero(a)) {
            return soft.raising(Fpscr.DIVISION_BY_ZERO, sign | SINGLE.infinity());
        } else if (exponent >= 253) {
            return soft.raising(SINGLE.isInfinite(a) ? 0 : Fpscr.UNDERFLOW, sign);
        }
        return sign | (253 - exponent) << 23 | (reciprocal(SINGLE.significand(a) >> 15) & 0xFF) << 15;
    }

    public static long reciprocalRoot(FloatUnit unit, long operand, int[] words) {
        SoftFloat soft = unit.soft(words);
        long a = soft.flushed(operand);
        if (SINGLE.isNaN(a)) {
            return soft.propagate(a, 0, 0);
        } else if (SINGLE.isZero(a)) {
            return soft.raising(Fpscr.DIVISION_BY_ZERO, a | SINGLE.infinity());
        } else if (SINGLE.isNegative(a)) {
            return soft.invalid();
        } else if (SINGLE.isInfinite(a)) {
            return 0;
        }
        long exponent = a >> 23;
        long estimate = reciprocalRoot(SINGLE.significand(a) >> (15 + (exponent & 1)));
        return ((380 - exponent) / 2) << 23 | (estimate & 0xFF) << 15;
    }

    /** For a fraction of 32 bits. */
    public static long unsignedReciprocal(long a) {
        return a < 1L << 31 ? 0xFFFF_FFFFL : reciprocal(a >> 23) << 23;
    }

    public static long unsignedReciprocalRoot(long a) {
        return a < 1L << 30 ? 0xFFFF_FFFFL : reciprocalRoot(a >> 23) << 23;
    }

    /** {@code 2 - a * b}. */
    public static long reciprocalStep(FloatUnit unit, long a, long b, int[] words) {
        return unit.subtract(SINGLE.bitsOf(2), product(unit, a, b, words), words);
    }

    /** {@code (3 - a * b) / 2}. The difference is never tiny and cannot overflow, so halving it is exact. */
    public static long reciprocalRootStep(FloatUnit unit, long a, long b, int[] words) {
        return unit.multiply(
                unit.subtract(SINGLE.bitsOf(3), product(unit, a, b, words), words), SINGLE.bitsOf(0.5), words);
    }

    /** In a step, infinity times zero is zero. */
    private static long product(FloatUnit unit, long a, long b, int[] words) {
        if (SINGLE.isInfinite(a) || SINGLE.isInfinite(b)) {
            SoftFloat soft = unit.soft(words);
            return soft.isInfinityTimesZero(soft.flushed(a), soft.flushed(b)) ? 0 : soft.multiply(a, b);
        }
        return unit.multiply(a, b, words);
    }

    /** From 512ths, at least a half, to 256ths. */
    private static long reciprocal(long a) {
        return ((1 << 19) / (2 * a + 1) + 1) / 2;
    }

    /** From 512ths, at least a quarter, to 256ths. The middle of the operand's interval is in 1024ths. */
    private static long reciprocalRoot(long a) {
        long middle = a < 256 ? 2 * a + 1 : 2 * (a | 1);
        return (long) Math.ceil(Math.sqrt(0x1p28 / (double) middle)) / 2;
    }
}
