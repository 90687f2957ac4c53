package hirtos.emu.arm.fp;

/**
 * A binary interchange format. A number is its bits, at the low end of a long. This is a record, and not an enum, since
 * HotSpot folds the fields of a constant record.
 */
public record Format(int width, int fractionBits, long sign, long infinity, long smallestNormal) {
    public static final Format HALF = of(16, 10);
    public static final Format SINGLE = of(32, 23);
    public static final Format DOUBLE = of(64, 52);

    private static Format of(int width, int fractionBits) {
        long sign = 1L << (width - 1);
        return new Format(width, fractionBits, sign, sign - (1L << fractionBits), 1L << fractionBits);
    }

    public long magnitude(long x) {
        return x & ~sign;
    }

    /** The nearest number to {@code value}, in single or double precision. */
    public long bitsOf(double value) {
        return width == 64 ? Double.doubleToRawLongBits(value) : Float.floatToRawIntBits((float) value) & 0xFFFF_FFFFL;
    }

    /** The value of a number in single or double precision. */
    public double valueOf(long x) {
        return width == 64 ? Double.longBitsToDouble(x) : Float.intBitsToFloat((int) x);
    }

    boolean isNegative(long x) {
        return (x & sign) != 0;
    }

    boolean isZero(long x) {
        return (x & ~sign) == 0;
    }

    boolean isDenormal(long x) {
        return (x & infinity) == 0 && (x & ~sign) != 0;
    }

    boolean isInfinite(long x) {
        return magnitude(x) == infinity;
    }

    boolean isNaN(long x) {
        return magnitude(x) > infinity;
    }

    boolean isSignalling(long x) {
        return isNaN(x) && (x & quietBit()) == 0;
    }

    boolean isQuiet(long x) {
        return isNaN(x) && (x & quietBit()) != 0;
    }

    long quietBit() {
        return smallestNormal >> 1;
    }

    long defaultNaN() {
        return infinity | quietBit();
    }

    long signOf(boolean negative) {
        return negative ? sign : 0;
    }

    int bias() {
        return (int) (infinity >> (fractionBits + 1));
    }

    /** The magnitude of a finite number is this integer times two to the power of {@link #exponent}. */
    long significand(long x) {
        return (x & (smallestNormal - 1)) | ((x & infinity) == 0 ? 0 : smallestNormal);
    }

    int exponent(long x) {
        return Math.max(1, (int) (magnitude(x) >> fractionBits)) - bias() - fractionBits;
    }
}
