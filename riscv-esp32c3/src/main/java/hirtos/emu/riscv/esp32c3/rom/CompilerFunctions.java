package hirtos.emu.riscv.esp32c3.rom;

import java.util.function.DoubleUnaryOperator;

/** libgcc: 64-bit integers, and floating point rounded to nearest. Division by zero gives what the hart's does. */
final class CompilerFunctions {

    private static final double TWO_TO_63 = 0x1p63;

    private CompilerFunctions() {}

    static void declare(Library rom) {
        declareIntegers(rom);
        declareBits(rom);
        declareArithmetic(rom);
        declareConversions(rom);
        ComplexFunctions.declare(rom);
        CheckedFunctions.declare(rom);
        // libgcc has only a stub of this for a processor that can divide unsigned numbers.
        rom.function("__udiv_w_sdiv", 1, c -> 0);
        // Rewritten code takes effect at once.
        rom.procedure("__clear_cache", 0, c -> {});
    }

    static long quotient(long dividend, long divisor) {
        return divisor == 0 ? -1 : dividend / divisor;
    }

    static long remainder(long dividend, long divisor) {
        return divisor == 0 ? dividend : dividend % divisor;
    }

    private static long unsignedQuotient(Call call) {
        return call.wide(2) == 0 ? -1 : Long.divideUnsigned(call.wide(0), call.wide(2));
    }

    private static long unsignedRemainder(Call call) {
        return call.wide(0) - (unsignedQuotient(call) * call.wide(2));
    }

    private static void declareIntegers(Library rom) {
        rom.function("__mulsi3", 2, c -> c.arg(0) * c.arg(1));
        rom.function("__divsi3", 34, c -> (int) quotient(c.arg(0), c.arg(1)));
        rom.function("__modsi3", 34, c -> (int) remainder(c.arg(0), c.arg(1)));
        rom.function("__udivsi3", 34, c -> (int) quotient(c.unsigned(0), c.unsigned(1)));
        rom.function("__umodsi3", 34, c -> (int) remainder(c.unsigned(0), c.unsigned(1)));
        rom.wide("__muldi3", 8, c -> c.wide(0) * c.wide(2));
        rom.wide("__divdi3", 200, c -> quotient(c.wide(0), c.wide(2)));
        rom.wide("__moddi3", 200, c -> remainder(c.wide(0), c.wide(2)));
        rom.wide("__udivdi3", 190, CompilerFunctions::unsignedQuotient);
        rom.wide("__umoddi3", 190, CompilerFunctions::unsignedRemainder);
        rom.wide("__udivmoddi4", 200, c -> {
            if (c.arg(4) != 0) {
                c.setLong(c.arg(4), unsignedRemainder(c));
            }
            return unsignedQuotient(c);
        });
        rom.wide("__negdi2", 4, c -> -c.wide(0));
        rom.function("__cmpdi2", 6, c -> Long.signum(Long.compare(c.wide(0), c.wide(2))) + 1);
        rom.function("__ucmpdi2", 6, c -> Long.signum(Long.compareUnsigned(c.wide(0), c.wide(2))) + 1);
    }

    private static void declareBits(Library rom) {
        rom.wide("__ashldi3", 10, c -> c.wide(0) << c.arg(2));
        rom.wide("__ashrdi3", 10, c -> c.wide(0) >> c.arg(2));
        rom.wide("__lshrdi3", 10, c -> c.wide(0) >>> c.arg(2));
        rom.function("__bswapsi2", 12, c -> Integer.reverseBytes(c.arg(0)));
        rom.wide("__bswapdi2", 24, c -> Long.reverseBytes(c.wide(0)));
        rom.function("__clzsi2", 14, c -> Integer.numberOfLeadingZeros(c.arg(0)));
        rom.function("__clzdi2", 18, c -> Long.numberOfLeadingZeros(c.wide(0)));
        rom.function("__ctzsi2", 16, c -> Integer.numberOfTrailingZeros(c.arg(0)));
        rom.function("__ctzdi2", 20, c -> Long.numberOfTrailingZeros(c.wide(0)));
        rom.function("__clrsbsi2", 18, c -> Integer.numberOfLeadingZeros(c.arg(0) ^ (c.arg(0) >> 31)) - 1);
        rom.function("__clrsbdi2", 22, c -> Long.numberOfLeadingZeros(c.wide(0) ^ (c.wide(0) >> 63)) - 1);
        rom.function("__ffssi2", 18, c -> c.arg(0) == 0 ? 0 : Integer.numberOfTrailingZeros(c.arg(0)) + 1);
        rom.function("__ffsdi2", 22, c -> c.wide(0) == 0 ? 0 : Long.numberOfTrailingZeros(c.wide(0)) + 1);
        rom.function("__popcountsi2", 20, c -> Integer.bitCount(c.arg(0)));
        rom.function("__popcountdi2", 32, c -> Long.bitCount(c.wide(0)));
        rom.function("__paritysi2", 12, c -> Integer.bitCount(c.arg(0)) & 1);
    }

    private static void declareArithmetic(Library rom) {
        rom.single("__addsf3", 60, c -> c.single(0) + c.single(1));
        rom.single("__subsf3", 60, c -> c.single(0) - c.single(1));
        rom.single("__mulsf3", 90, c -> c.single(0) * c.single(1));
        rom.single("__divsf3", 220, c -> c.single(0) / c.single(1));
        rom.real("__adddf3", 90, c -> c.real(0) + c.real(2));
        rom.real("__subdf3", 90, c -> c.real(0) - c.real(2));
        rom.real("__muldf3", 180, c -> c.real(0) * c.real(2));
        rom.real("__divdf3", 450, c -> c.real(0) / c.real(2));
        rom.function("__negsf2", 2, c -> c.arg(0) ^ Integer.MIN_VALUE);
        rom.wide("__negdf2", 2, c -> c.wide(0) ^ Long.MIN_VALUE);
        rom.single("__powisf2", 600, c -> power(c.single(0), c.arg(1), value -> (float) value));
        rom.real("__powidf2", 1200, c -> power(c.real(0), c.arg(2), value -> value));
        rom.function("__eqsf2 __nesf2 __ltsf2 __lesf2", 25, c -> order(c.single(0), c.single(1), 1));
        rom.function("__gtsf2 __gesf2", 25, c -> order(c.single(0), c.single(1), -1));
        rom.function("__eqdf2 __nedf2 __ltdf2 __ledf2", 30, c -> order(c.real(0), c.real(2), 1));
        rom.function("__gtdf2 __gedf2", 30, c -> order(c.real(0), c.real(2), -1));
        rom.function("__unordsf2", 15, c -> Float.isNaN(c.single(0)) || Float.isNaN(c.single(1)) ? 1 : 0);
        rom.function("__unorddf2", 18, c -> Double.isNaN(c.real(0)) || Double.isNaN(c.real(2)) ? 1 : 0);
    }

    private static void declareConversions(Library rom) {
        rom.real("__extendsfdf2", 25, c -> c.single(0));
        rom.single("__truncdfsf2", 45, c -> c.real(0));
        rom.real("__floatsidf", 45, c -> c.arg(0));
        rom.real("__floatunsidf", 45, c -> (double) c.unsigned(0));
        rom.real("__floatdidf", 120, c -> (double) c.wide(0));
        rom.real("__floatundidf", 120, c -> c.wide(0) >= 0 ? (double) c.wide(0) : 2 * (double) halved(c.wide(0)));
        rom.single("__floatsisf", 50, c -> (float) c.arg(0));
        rom.single("__floatunsisf", 50, c -> (float) c.unsigned(0));
        rom.single("__floatdisf", 150, c -> (float) c.wide(0));
        rom.single("__floatundisf", 150, c -> c.wide(0) >= 0 ? (float) c.wide(0) : 2 * (float) halved(c.wide(0)));
        rom.function("__fixsfsi", 20, c -> (int) c.single(0));
        rom.function("__fixdfsi", 25, c -> (int) c.real(0));
        rom.wide("__fixsfdi", 60, c -> (long) c.single(0));
        rom.wide("__fixdfdi", 60, c -> (long) c.real(0));
        rom.function("__fixunssfsi", 20, c -> toUnsignedInt(c.single(0)));
        rom.function("__fixunsdfsi", 25, c -> toUnsignedInt(c.real(0)));
        rom.wide("__fixunssfdi", 60, c -> toUnsignedLong(c.single(0)));
    }

    private static int order(double left, double right, int unordered) {
        return left < right ? -1 : left > right ? 1 : left == right ? 0 : unordered;
    }

    /** By squaring, with each product rounded, as libgcc's is. */
    private static double power(double base, int exponent, DoubleUnaryOperator rounded) {
        double result = 1;
        double square = base;
        for (long left = Math.abs((long) exponent); left != 0; left >>= 1) {
            result = left % 2 == 0 ? result : rounded.applyAsDouble(result * square);
            square = rounded.applyAsDouble(square * square);
        }
        return exponent < 0 ? 1 / result : result;
    }

    /** The lowest bit is kept, since it can decide a tie. */
    private static long halved(long unsigned) {
        return (unsigned >>> 1) | (unsigned & 1);
    }

    private static int toUnsignedInt(double value) {
        return (int) Math.max(0, Math.min((long) value, 0xFFFF_FFFFL));
    }

    private static long toUnsignedLong(double value) {
        return value >= TWO_TO_63 ? (long) (value - TWO_TO_63) + Long.MIN_VALUE : Math.max(0, (long) value);
    }
}
