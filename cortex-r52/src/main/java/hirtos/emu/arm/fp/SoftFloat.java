package hirtos.emu.arm.fp;

import java.math.BigInteger;

/**
 * Exact arithmetic in integers, for every operand and mode. An instance serves one operation: it has the controls, and
 * raises exceptions in a word of an array.
 */
final class SoftFloat {
    /** Enough for a quotient or a root of any two significands to have more bits than {@link #round} looks at. */
    private static final int EXTRA_BITS = 128;

    private final Format format;
    private final int control;
    private final int[] words;
    private final int status;

    SoftFloat(Format format, int control, int[] words, int status) {
        this.format = format;
        this.control = control;
        this.words = words;
        this.status = status;
    }

    /** {@code flip} is the sign bit for a subtraction, and otherwise zero. */
    long add(long first, long second, long flip) {
        long a = flushed(first);
        long b = flushed(second);
        if (format.isNaN(a) || format.isNaN(b)) {
            return propagate(a, b, 0);
        }
        b ^= flip;
        if (format.isInfinite(a)) {
            return b == (a ^ format.sign()) ? invalid() : a;
        } else if (format.isInfinite(b) || (format.isZero(a) && a == b)) {
            return b;
        }
        return sum(signed(a), format.exponent(a), b);
    }

    long multiply(long first, long second) {
        long a = flushed(first);
        long b = flushed(second);
        long sign = (a ^ b) & format.sign();
        if (format.isNaN(a) || format.isNaN(b)) {
            return propagate(a, b, 0);
        } else if (format.isInfinite(a) || format.isInfinite(b)) {
            return isInfinityTimesZero(a, b) ? invalid() : sign | format.infinity();
        } else if (format.isZero(a) || format.isZero(b)) {
            return sign;
        }
        return round(signed(a).multiply(signed(b)), format.exponent(a) + format.exponent(b), false);
    }

    long fusedMultiplyAdd(long addend, long first, long second) {
        long c = flushed(addend);
        long a = flushed(first);
        long b = flushed(second);
        long sign = (a ^ b) & format.sign();
        if (isInfinityTimesZero(a, b) && !format.isSignalling(c)) {
            return invalid();
        } else if (format.isNaN(c) || format.isNaN(a) || format.isNaN(b)) {
            return propagate(c, a, b);
        } else if (format.isInfinite(a) || format.isInfinite(b)) {
            return add(c, sign | format.infinity(), 0);
        } else if (format.isInfinite(c) || format.isZero(a) || format.isZero(b)) {
            return add(c, sign, 0);
        }
        return sum(signed(a).multiply(signed(b)), format.exponent(a) + format.exponent(b), c);
    }

    long divide(long first, long second) {
        long a = flushed(first);
        long b = flushed(second);
        long sign = (a ^ b) & format.sign();
        if (format.isNaN(a) || format.isNaN(b)) {
            return propagate(a, b, 0);
        } else if (format.isInfinite(a)) {
            return format.isInfinite(b) ? invalid() : sign | format.infinity();
        } else if (format.isZero(b)) {
            return format.isZero(a) ? invalid() : raising(Fpscr.DIVISION_BY_ZERO, sign | format.infinity());
        } else if (format.isZero(a) || format.isInfinite(b)) {
            return sign;
        }
        BigInteger[] parts = signed(a).shiftLeft(EXTRA_BITS).divideAndRemainder(signed(b));
        return round(parts[0], format.exponent(a) - format.exponent(b) - EXTRA_BITS, parts[1].signum() != 0);
    }

    long squareRoot(long operand) {
        long a = flushed(operand);
        if (format.isNaN(a)) {
            return propagate(a, 0, 0);
        } else if (format.isZero(a) || a == format.infinity()) {
            return a;
        } else if (format.isNegative(a)) {
            return invalid();
        }
        int shift = EXTRA_BITS + (format.exponent(a) & 1);
        BigInteger[] parts = signed(a).shiftLeft(shift).sqrtAndRemainder();
        return round(parts[0], (format.exponent(a) - shift) / 2, parts[1].signum() != 0);
    }

    /** With {@code numbers}, a single quiet NaN loses to the other operand. */
    long extreme(long first, long second, boolean maximum, boolean numbers) {
        long a = flushed(first);
        long b = flushed(second);
        if (numbers && format.isQuiet(a) != format.isQuiet(b)) {
            long loser = format.signOf(maximum) | format.infinity();
            return format.isQuiet(a) ? extreme(loser, b, maximum, false) : extreme(a, loser, maximum, false);
        } else if (format.isNaN(a) || format.isNaN(b)) {
            return propagate(a, b, 0);
        }
        return (Double.compare(format.valueOf(a), format.valueOf(b)) > 0) == maximum ? a : b;
    }

    /** Converts a number in another format to this one. */
    long convert(Format from, long operand) {
        long a = new SoftFloat(from, control, words, status).flushed(operand);
        long sign = format.signOf(from.isNegative(a));
        if (from.isZero(a)) {
            return sign;
        } else if (from.magnitude(a) < from.infinity() || isAlternative(from)) {
            return round(from.isNegative(a), from.significand(a), from.exponent(a));
        } else if (isAlternative(format)) {
            return raising(Fpscr.INVALID, from.isNaN(a) ? sign : sign | (format.sign() - 1));
        } else if (from.isInfinite(a)) {
            return sign | format.infinity();
        }
        long payload = a << (64 - from.fractionBits()) >>> (64 - format.fractionBits());
        return raising(from.isSignalling(a) ? Fpscr.INVALID : 0, quieted(sign | format.infinity() | payload));
    }

    /** The operand as arithmetic sees it. */
    long flushed(long a) {
        return flushes() && format.isDenormal(a) ? raising(Fpscr.INPUT_DENORMAL, a & format.sign()) : a;
    }

    boolean isInfinityTimesZero(long a, long b) {
        return (format.isInfinite(a) && format.isZero(b)) || (format.isZero(a) && format.isInfinite(b));
    }

    /** The first signalling NaN, or else the first quiet one. */
    long propagate(long a, long b, long c) {
        if (format.isSignalling(a) || format.isSignalling(b) || format.isSignalling(c)) {
            return raising(Fpscr.INVALID, quieted(format.isSignalling(a) ? a : format.isSignalling(b) ? b : c));
        }
        return quieted(format.isNaN(a) ? a : format.isNaN(b) ? b : c);
    }

    long invalid() {
        return raising(Fpscr.INVALID, format.defaultNaN());
    }

    long raising(int exceptions, long result) {
        words[status] |= exceptions;
        return result;
    }

    /** FPRound, of a positive {@code significand} times two to the {@code exponent}. Tininess comes before rounding. */
    long round(boolean negative, long significand, int exponent) {
        long sign = format.signOf(negative);
        int spare = Long.numberOfLeadingZeros(significand);
        int biased = exponent + 63 - spare + format.bias();
        if (biased < 1 && flushes()) {
            return raising(Fpscr.UNDERFLOW, sign);
        }
        long normalised = significand << spare;
        int dropped = 63 - format.fractionBits() + Math.max(0, 1 - biased);
        long kept = dropped < 64 ? normalised >>> dropped : 0;
        long lost = dropped <= 64 ? normalised << (64 - dropped) : 1;
        Rounding rounding = Rounding.of(control);
        // The hidden bit, and any carry out of the fraction, add themselves to the exponent.
        long result = ((long) Math.max(0, biased - 1) << format.fractionBits())
                + kept
                + (rounding.increments(negative, kept, lost) ? 1 : 0);
        if (isAlternative(format) && result >= format.sign()) {
            return raising(Fpscr.INVALID, sign | (format.sign() - 1));
        } else if (!isAlternative(format) && Long.compareUnsigned(result, format.infinity()) >= 0) {
            long limit = format.infinity() - (rounding.increments(negative, 0, -1) ? 0 : 1);
            return raising(Fpscr.OVERFLOW | Fpscr.INEXACT, sign | limit);
        }
        return raising(lost == 0 ? 0 : Fpscr.INEXACT | (biased < 1 ? Fpscr.UNDERFLOW : 0), sign | result);
    }

    /** {@code more} says that the true magnitude is a little greater. Whatever is cut off sticks in the lowest bit. */
    private long round(BigInteger value, int exponent, boolean more) {
        BigInteger magnitude = value.abs();
        int excess = Math.max(0, magnitude.bitLength() - 63);
        long sticky = more || magnitude.getLowestSetBit() < excess ? 1 : 0;
        return round(value.signum() < 0, magnitude.shiftRight(excess).longValue() | sticky, exponent + excess);
    }

    private long sum(BigInteger term, int exponent, long b) {
        int common = Math.min(exponent, format.exponent(b));
        BigInteger sum = term.shiftLeft(exponent - common).add(signed(b).shiftLeft(format.exponent(b) - common));
        return sum.signum() == 0 ? format.signOf(Rounding.of(control) == Rounding.DOWN) : round(sum, common, false);
    }

    private BigInteger signed(long a) {
        return BigInteger.valueOf(format.isNegative(a) ? -format.significand(a) : format.significand(a));
    }

    private long quieted(long nan) {
        return (control & Fpscr.DEFAULT_NAN) != 0 ? format.defaultNaN() : nan | format.quietBit();
    }

    private boolean flushes() {
        return (control & Fpscr.FLUSH_TO_ZERO) != 0 && format.width() != 16;
    }

    private boolean isAlternative(Format which) {
        return (control & Fpscr.ALTERNATIVE_HALF) != 0 && which.width() == 16;
    }
}
