package hirtos.emu.arm.fp;

/**
 * Arithmetic in one format, under the FPSCR that is {@code words[status]}. The host's result is taken where it is sure to
 * be the same and to raise nothing new; {@link SoftFloat} does the rest. The first test of each method is all that most
 * programs run, and is small enough to inline.
 *
 * @param standard whether the controls are those of Advanced SIMD, whatever the FPSCR says
 */
public record FloatUnit(Format format, int status, boolean standard) {
    public static final int LESS = 0x8000_0000;
    public static final int EQUAL = 0x6000_0000;
    public static final int GREATER = 0x2000_0000;
    public static final int UNORDERED = 0x3000_0000;

    /** Below this, the rounding error of a product in double precision may itself be too small to hold. */
    private static final double SMALLEST_CHECKED = 0x1p-960;

    public long add(long a, long b, int[] words) {
        long sum = format.width() == 64 ? bits(wide(a) + wide(b)) : bits(single(a) + single(b));
        return isSettled(words) && isSum(sum, a, b) ? sum : carefulSum(a, b, 0, words);
    }

    public long subtract(long a, long b, int[] words) {
        long sum = format.width() == 64 ? bits(wide(a) - wide(b)) : bits(single(a) - single(b));
        return isSettled(words) && isSum(sum, a, b) ? sum : carefulSum(a, b, format.sign(), words);
    }

    public long multiply(long a, long b, int[] words) {
        long product = format.width() == 64 ? bits(wide(a) * wide(b)) : bits(single(a) * single(b));
        return isSettled(words) && isProduct(product, a, b) ? product : carefulProduct(product, a, b, words);
    }

    public long divide(long a, long b, int[] words) {
        long quotient = format.width() == 64 ? bits(wide(a) / wide(b)) : bits(single(a) / single(b));
        if (isProduct(quotient, a, b) && (isSettled(words) || isExactProduct(a, quotient, b))) {
            return quotient;
        }
        return soft(words).divide(a, b);
    }

    public long squareRoot(long a, int[] words) {
        long root = format.bitsOf(Math.sqrt(format.valueOf(a)));
        if (isProduct(root, a, a) && (isSettled(words) || isExactProduct(a, root, root))) {
            return root;
        }
        return soft(words).squareRoot(a);
    }

    /** {@code c + a * b}, rounded once. */
    public long fusedMultiplyAdd(long c, long a, long b, int[] words) {
        long sum = format.width() == 64
                ? bits(Math.fma(wide(a), wide(b), wide(c)))
                : bits(Math.fma(single(a), single(b), single(c)));
        return isSettled(words) && isProduct(sum, a, b) && !format.isDenormal(c) ? sum : carefulFused(c, a, b, words);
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
        return isPlain(a) && isPlain(b) ? order(a, b) : carefulOrder(a, b, signals, words);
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
        double value = operand(a, words) * type.scale();
        long whole = (long) (rounding == Rounding.ZERO ? value : rounding.toIntegral(value));
        if (whole < type.minimum() || whole > type.maximum() || Double.isNaN(value)) {
            words[status] |= Fpscr.INVALID;
            return (int) Math.max(type.minimum(), Math.min(type.maximum(), whole));
        }
        if ((words[status] & Fpscr.INEXACT) == 0 && (double) whole != value) {
            words[status] |= Fpscr.INEXACT;
        }
        return (int) whole;
    }

    /** Converts from fixed point. With {@code nearest}, the FPSCR's rounding mode does not count. */
    public long fromFixed(int a, Fixed type, boolean nearest, int[] words) {
        long whole = type.valueOf(a);
        double value = (double) whole / type.scale();
        long result = format.bitsOf(value);
        if (format.width() == 64 || isSettled(words) || format.valueOf(result) == value) {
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

    /** Whether rounding is the host's, and it no longer matters whether a result is exact. */
    private boolean isSettled(int[] words) {
        return (words[status] & (standard ? Fpscr.INEXACT : Fpscr.INEXACT | Fpscr.ROUNDING)) == Fpscr.INEXACT;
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
        boolean isSure = value != 0 || Rounding.of(control(words)) != Rounding.DOWN;
        return isSure && isSum(sum, a, b) && value - x == y && value - y == x
                ? sum
                : soft(words).add(a, b, flip);
    }

    private long carefulProduct(long product, long a, long b, int[] words) {
        return isProduct(product, a, b) && isExactProduct(product, a, b)
                ? product
                : soft(words).multiply(a, b);
    }

    private long carefulFused(long c, long a, long b, int[] words) {
        long product = format.bitsOf(format.valueOf(a) * format.valueOf(b));
        return isProduct(product, a, b) && isExactProduct(product, a, b)
                ? add(c, product, words)
                : soft(words).fusedMultiplyAdd(c, a, b);
    }

    private int carefulOrder(long a, long b, boolean signals, int[] words) {
        SoftFloat soft = soft(words);
        int order = order(soft.flushed(a), soft.flushed(b));
        if (order == UNORDERED && (signals || format.isSignalling(a) || format.isSignalling(b))) {
            words[status] |= Fpscr.INVALID;
        }
        return order;
    }

    private int order(long a, long b) {
        double x = format.valueOf(a);
        double y = format.valueOf(b);
        return x < y ? LESS : x > y ? GREATER : x == y ? EQUAL : UNORDERED;
    }

    /** An integer that sorts as the number does, with -0 below +0. */
    private long rank(long a) {
        return format.magnitude(a) ^ ((a << (64 - format.width())) >> 63);
    }

    private double operand(long a, int[] words) {
        return format.valueOf(format.isDenormal(a) ? soft(words).flushed(a) : a);
    }

    private static float single(long a) {
        return Float.intBitsToFloat((int) a);
    }

    private static double wide(long a) {
        return Double.longBitsToDouble(a);
    }

    private static long bits(float value) {
        return Float.floatToRawIntBits(value) & 0xFFFF_FFFFL;
    }

    private static long bits(double value) {
        return Double.doubleToRawLongBits(value);
    }
}
