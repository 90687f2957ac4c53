package hirtos.emu.arm.fp;

import hirtos.emu.core.ir.Bulk;
import hirtos.emu.core.ir.Shortcut;

/**
 * Arithmetic in one format, under the FPSCR that is slot {@code status} of a core's {@code words}. The host's result is taken where it is sure to
 * be the same and to raise nothing new. The public methods test for the common case, and are small enough to inline; the
 * careful ones, which the launcher keeps out of line, take zeros and exact results; {@link SoftFloat} does the rest.
 *
 * @param standard whether the controls are those of Advanced SIMD, whatever the FPSCR says
 * @param watched the bits of the FPSCR of which, in the common case, only Inexact is set
 */
public record FloatUnit(Format format, int status, boolean standard, boolean wide, int watched) {
    public static final int LESS = 0x8000_0000;
    public static final int EQUAL = 0x6000_0000;
    public static final int GREATER = 0x2000_0000;
    public static final int UNORDERED = 0x3000_0000;

    private static final long WORD = 0xFFFF_FFFFL;

    /** Below this, the rounding error of a product in double precision may itself be too small to hold. */
    private static final double SMALLEST_CHECKED = 0x1p-960;

    public FloatUnit(Format format, int status, boolean standard) {
        this(
                format,
                status,
                standard,
                format.width() == 64,
                Fpscr.INEXACT | (standard ? 0 : Fpscr.ROUNDING | Fpscr.FLUSH_TO_ZERO));
    }

    /** The controls and flags of the FPSCR that a shortcut has to heed. */
    public Shortcut.Status controls() {
        return new Shortcut.Status(status, Fpscr.INEXACT, standard ? 0 : Fpscr.ROUNDING, Fpscr.FLUSH_TO_ZERO, standard);
    }

    /** A tiny sum is exact, so only flushing makes it special. */
    public long add(long a, long b, int[] words) {
        long sum = wide
                ? Double.doubleToRawLongBits(doubleOf(a) + doubleOf(b))
                : Float.floatToRawIntBits(floatOf(a) + floatOf(b)) & WORD;
        return doubts(sum, -1, a, b, sum, words) == 0 ? sum : carefulSum(a, b, 0, words);
    }

    public long subtract(long a, long b, int[] words) {
        long sum = wide
                ? Double.doubleToRawLongBits(doubleOf(a) - doubleOf(b))
                : Float.floatToRawIntBits(floatOf(a) - floatOf(b)) & WORD;
        return doubts(sum, -1, a, b, sum, words) == 0 ? sum : carefulSum(a, b, format.sign(), words);
    }

    public long multiply(long a, long b, int[] words) {
        long product = wide
                ? Double.doubleToRawLongBits(doubleOf(a) * doubleOf(b))
                : Float.floatToRawIntBits(floatOf(a) * floatOf(b)) & WORD;
        return doubts(product, format.smallestNormal(), a, b, a, words) == 0
                ? product
                : carefulProduct(product, a, b, words);
    }

    public long divide(long a, long b, int[] words) {
        long quotient = wide
                ? Double.doubleToRawLongBits(doubleOf(a) / doubleOf(b))
                : Float.floatToRawIntBits(floatOf(a) / floatOf(b)) & WORD;
        return doubts(quotient, format.smallestNormal(), a, b, a, words) == 0
                ? quotient
                : carefulQuotient(quotient, a, b, words);
    }

    public long squareRoot(long a, int[] words) {
        long root = format.bitsOf(Math.sqrt(format.valueOf(a)));
        return doubts(root, format.smallestNormal(), a, a, a, words) == 0 ? root : carefulRoot(root, a, words);
    }

    /** {@code c + a * b}, rounded once. */
    public long fusedMultiplyAdd(long c, long a, long b, int[] words) {
        long sum = wide
                ? Double.doubleToRawLongBits(Math.fma(doubleOf(a), doubleOf(b), doubleOf(c)))
                : Float.floatToRawIntBits(Math.fma(floatOf(a), floatOf(b), floatOf(c))) & WORD;
        return doubts(sum, format.smallestNormal(), a, b, c, words) == 0 ? sum : carefulFused(sum, c, a, b, words);
    }

    /** With {@code numbers}, a single quiet NaN loses to the other operand. */
    public long extreme(long a, long b, boolean maximum, boolean numbers, int[] words) {
        if (isPlain(a) && isPlain(b)) {
            return (rank(a) > rank(b)) == maximum ? a : b;
        }
        return soft(words).extreme(a, b, maximum, numbers);
    }

    /** N, Z, C and V, in the top bits. With {@code signals}, a quiet NaN is invalid too. */
    public int compare(long a, long b, boolean signals, int[] words) {
        double x = format.valueOf(a);
        double y = format.valueOf(b);
        boolean flushes = standard
                ? format.isDenormal(a) || format.isDenormal(b)
                : (Bulk.get(words, status) & Fpscr.FLUSH_TO_ZERO) != 0;
        if (!flushes && x < y) {
            return LESS;
        } else if (!flushes && x >= y) {
            return x > y ? GREATER : EQUAL;
        }
        return carefulOrder(a, b, signals, words);
    }

    /** Converts a number in another format to this one. */
    public long convert(Format from, long a, int[] words) {
        if (from.width() + format.width() == 96 && !from.isDenormal(a)) {
            double value = from.valueOf(a);
            long result = format.bitsOf(value);
            if ((isOrdinary(result) || value == 0) && (isSettled(words) || format.valueOf(result) == value)) {
                return result;
            }
        }
        return soft(words).convert(from, a);
    }

    /** Rounds to a whole number in the same format. Only with {@code exact} is a change inexact. */
    public long roundToIntegral(long a, Rounding rounding, boolean exact, int[] words) {
        if (format.isNaN(a)) {
            return soft(words).propagate(a, 0, 0);
        }
        double value = operand(a, words);
        double whole = rounding.toIntegral(value);
        if (exact && whole != value) {
            words[status] |= Fpscr.INEXACT;
        }
        return format.bitsOf(whole);
    }

    /** Converts to fixed point, and saturates. */
    public int toFixed(long a, Fixed type, Rounding rounding, int[] words) {
        double value = format.valueOf(a) * type.scale();
        boolean isInRange = value > (double) type.minimum() && value < (double) type.maximum();
        if (isInRange && rounding == Rounding.ZERO && doubts(a, format.smallestNormal(), a, a, a, words) == 0) {
            return (int) (long) value;
        }
        return carefulFixed(a, type, rounding, words);
    }

    private int carefulFixed(long a, Fixed type, Rounding rounding, int[] words) {
        double value = operand(a, words) * type.scale();
        long whole = (long) (rounding == Rounding.ZERO ? value : rounding.toIntegral(value));
        if (whole < type.minimum() || whole > type.maximum() || Double.isNaN(value)) {
            words[status] |= Fpscr.INVALID;
            return (int) Math.max(type.minimum(), Math.min(type.maximum(), whole));
        }
        if ((double) whole != value) {
            words[status] |= Fpscr.INEXACT;
        }
        return (int) whole;
    }

    /** Converts from fixed point. With {@code nearest}, the FPSCR's rounding mode does not count. */
    public long fromFixed(int a, Fixed type, boolean nearest, int[] words) {
        long whole = type.valueOf(a);
        return wide || isSettled(words)
                ? format.bitsOf((double) whole / type.scale())
                : carefulFloat(whole, type, nearest, words);
    }

    private long carefulFloat(long whole, Fixed type, boolean nearest, int[] words) {
        double value = (double) whole / type.scale();
        long result = format.bitsOf(value);
        if (format.valueOf(result) == value) {
            return result;
        }
        return new SoftFloat(format, nearest ? 0 : control(words), words, status)
                .round(whole < 0, Math.abs(whole), -Math.getExponent(type.scale()));
    }

    SoftFloat soft(int[] words) {
        return new SoftFloat(format, control(words), words, status);
    }

    private int control(int[] words) {
        return standard
                ? (words[status] & Fpscr.ALTERNATIVE_HALF) | Fpscr.FLUSH_TO_ZERO | Fpscr.DEFAULT_NAN
                : words[status];
    }

    /**
     * Zero if the host's result stands, whose magnitude must be finite and above {@code floor}. It has no branches, which
     * cost HotSpot more time than they save. Only flushing makes a denormal operand special.
     */
    private long doubts(long result, long floor, long a, long b, long c, int[] words) {
        long magnitude = result & ~format.sign();
        long range = (magnitude - floor - 1) | (format.infinity() - 1 - magnitude);
        if (standard) {
            // Taking one away sends a zero to the top.
            int least = Math.min(((int) a - 1) & Integer.MAX_VALUE, ((int) b - 1) & Integer.MAX_VALUE);
            range |= Math.min(least, ((int) c - 1) & Integer.MAX_VALUE) - 0x7F_FFFFL;
        }
        return (range >>> 63) | ((Bulk.get(words, status) & watched) ^ Fpscr.INEXACT);
    }

    /** Whether rounding is the host's, and it no longer matters whether a result is exact. */
    private boolean isSettled(int[] words) {
        return (Bulk.get(words, status) & watched & ~Fpscr.FLUSH_TO_ZERO) == Fpscr.INEXACT;
    }

    /** Finite, and not tiny before it was rounded. */
    private boolean isOrdinary(long result) {
        long magnitude = result & ~format.sign();
        return magnitude > format.smallestNormal() && magnitude < format.infinity();
    }

    private boolean isPlain(long a) {
        return !format.isNaN(a) && !format.isDenormal(a);
    }

    /** Whether the host's sum raises nothing but, perhaps, Inexact. A sum of zero is always exact. */
    private boolean isSum(long sum, long a, long b) {
        return (isOrdinary(sum) || format.isZero(sum)) && !format.isDenormal(a) && !format.isDenormal(b);
    }

    /** The same for the other operations, whose zero is exact if an operand is zero. */
    private boolean isProduct(long result, long a, long b) {
        return (isOrdinary(result) || (format.isZero(result) && (format.isZero(a) || format.isZero(b))))
                && !format.isDenormal(a)
                && !format.isDenormal(b);
    }

    private boolean isExactProduct(long product, long a, long b) {
        double value = format.valueOf(product);
        return (value == 0 || Math.abs(value) > SMALLEST_CHECKED)
                && Math.fma(format.valueOf(a), format.valueOf(b), -value) == 0;
    }

    /** Taking the larger term from a rounded sum is exact, and gives the smaller only if the sum was. */
    private long carefulSum(long a, long b, long flip, int[] words) {
        double x = format.valueOf(a);
        double y = format.valueOf(b ^ flip);
        long sum = format.bitsOf(x + y);
        double value = format.valueOf(sum);
        boolean isExact =
                value - x == y && value - y == x && (value != 0 || Rounding.of(control(words)) != Rounding.DOWN);
        return isSum(sum, a, b) && (isExact || isSettled(words))
                ? sum
                : soft(words).add(a, b, flip);
    }

    private long carefulProduct(long product, long a, long b, int[] words) {
        return isProduct(product, a, b) && (isSettled(words) || isExactProduct(product, a, b))
                ? product
                : soft(words).multiply(a, b);
    }

    private long carefulQuotient(long quotient, long a, long b, int[] words) {
        return isProduct(quotient, a, b) && (isSettled(words) || isExactProduct(a, quotient, b))
                ? quotient
                : soft(words).divide(a, b);
    }

    private long carefulRoot(long root, long a, int[] words) {
        return isProduct(root, a, a) && (isSettled(words) || isExactProduct(a, root, root))
                ? root
                : soft(words).squareRoot(a);
    }

    private long carefulFused(long sum, long c, long a, long b, int[] words) {
        if (isSettled(words) && isProduct(sum, a, b) && !format.isDenormal(c)) {
            return sum;
        }
        long product = format.bitsOf(format.valueOf(a) * format.valueOf(b));
        return isProduct(product, a, b) && isExactProduct(product, a, b)
                ? add(c, product, words)
                : soft(words).fusedMultiplyAdd(c, a, b);
    }

    private int carefulOrder(long a, long b, boolean signals, int[] words) {
        double x = operand(a, words);
        double y = operand(b, words);
        int order = x < y ? LESS : x > y ? GREATER : x == y ? EQUAL : UNORDERED;
        if (order == UNORDERED && (signals || format.isSignalling(a) || format.isSignalling(b))) {
            words[status] |= Fpscr.INVALID;
        }
        return order;
    }

    /** An integer that sorts as the number does, with -0 below +0. */
    private long rank(long a) {
        return format.magnitude(a) ^ ((a << (64 - format.width())) >> 63);
    }

    private double operand(long a, int[] words) {
        return format.valueOf(format.isDenormal(a) ? soft(words).flushed(a) : a);
    }

    private static float floatOf(long a) {
        return Float.intBitsToFloat((int) a);
    }

    private static double doubleOf(long a) {
        return Double.longBitsToDouble(a);
    }
}
