package hirtos.emu.arm.fp;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.ir.Expr;
import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Expected values come from Java's IEEE arithmetic, from BigDecimal and from the manual's pseudocode. */
class FloatUnitTest {
    private static final int STATUS = Expr.Slot.FIRST_BULK;
    private static final int FLAGS = 0x9F;
    private static final int CASES = 3000;
    private static final FloatUnit SINGLE = new FloatUnit(Format.SINGLE, STATUS, false);
    private static final FloatUnit DOUBLE = new FloatUnit(Format.DOUBLE, STATUS, false);
    private static final FloatUnit HALF = new FloatUnit(Format.HALF, STATUS, false);
    private static final FloatUnit STANDARD = new FloatUnit(Format.SINGLE, STATUS, true);

    private final int[] words = new int[Expr.Slot.COUNT];
    private final Random random = new Random(1);

    /** Often at an end of the range of exponents, or with few bits set. */
    private long draw(Format format) {
        long top = format.infinity() >> format.fractionBits();
        long[] exponents = {0, 1, top / 2, top / 2 + random.nextInt(30), top - 1, top, random.nextLong(top)};
        long fraction = random.nextLong(format.smallestNormal());
        fraction &= random.nextBoolean() ? -1 : -1L << random.nextInt(format.fractionBits() + 8);
        return format.signOf(random.nextBoolean()) | exponents[random.nextInt(7)] << format.fractionBits() | fraction;
    }

    private SoftFloat soft(Format format, int control) {
        words[STATUS] = control;
        return new SoftFloat(format, control, words, STATUS);
    }

    private void expect(long result, long expected, int flags) {
        assertThat(Long.toHexString(result)).isEqualTo(Long.toHexString(expected));
        assertThat(words[STATUS] & FLAGS).isEqualTo(flags);
        words[STATUS] &= ~FLAGS;
    }

    private static long bits(float value) {
        return Format.SINGLE.bitsOf(value);
    }

    @Test
    void integerArithmeticRoundsToNearestAsJavaDoes() {
        Format format = Format.DOUBLE;
        for (int i = 0; i < CASES; i++) {
            long a = draw(format);
            long b = draw(format);
            long c = draw(format);
            double x = format.valueOf(a);
            double y = format.valueOf(b);
            SoftFloat soft = soft(format, 0);
            LongStream results = LongStream.of(
                    soft.add(a, b, 0),
                    soft.multiply(a, b),
                    soft.divide(a, b),
                    soft.squareRoot(a),
                    soft.fusedMultiplyAdd(c, a, b));

            assertThat(results.mapToObj(format::valueOf).toList())
                    .isEqualTo(List.of(x + y, x * y, x / y, Math.sqrt(x), Math.fma(x, y, format.valueOf(c))));
        }
    }

    @Test
    void directedRoundingsAreTheNeighboursOfTheExactResult() {
        for (int i = 0; i < CASES; i++) {
            float a = (float) random.nextGaussian();
            float b = Math.scalb((float) random.nextGaussian(), -random.nextInt(140));
            BigDecimal exact = new BigDecimal(a).multiply(new BigDecimal(b));
            float nearest = a * b;
            int error = new BigDecimal(nearest).compareTo(exact);
            float up = error < 0 ? Math.nextUp(nearest) : nearest;
            float down = error > 0 ? Math.nextDown(nearest) : nearest;
            boolean tiny = exact.abs().compareTo(new BigDecimal(Float.MIN_NORMAL)) < 0;
            float[] expected = {nearest, up, down, exact.signum() < 0 ? up : down};
            for (int mode = 0; mode < 4; mode++) {
                words[STATUS] = mode << Fpscr.ROUNDING_SHIFT;
                int flags = error == 0 ? 0 : Fpscr.INEXACT | (tiny ? Fpscr.UNDERFLOW : 0);
                expect(SINGLE.multiply(bits(a), bits(b), words), bits(expected[mode]), flags);
            }
        }
    }

    @Test
    void theHostsShortCutsChangeNoBitAndNoFlag() {
        for (int i = 0; i < 20 * CASES; i++) {
            FloatUnit unit = List.of(SINGLE, DOUBLE, STANDARD).get(i % 3);
            int fpscr = (random.nextInt() & random.nextInt() & 0x03C0_0000) | (random.nextInt() & Fpscr.INEXACT);
            long a = draw(unit.format());
            long b = draw(unit.format());
            long c = draw(unit.format());
            int kind = random.nextInt(6);
            words[STATUS] = fpscr;
            SoftFloat soft = unit.soft(words);
            long expected = switch (kind) {
                case 0 -> soft.add(a, b, 0);
                case 1 -> soft.add(a, b, unit.format().sign());
                case 2 -> soft.multiply(a, b);
                case 3 -> soft.divide(a, b);
                case 4 -> soft.squareRoot(a);
                default -> soft.fusedMultiplyAdd(c, a, b);
            };
            int flags = words[STATUS] & FLAGS;
            words[STATUS] = fpscr;
            long result = switch (kind) {
                case 0 -> unit.add(a, b, words);
                case 1 -> unit.subtract(a, b, words);
                case 2 -> unit.multiply(a, b, words);
                case 3 -> unit.divide(a, b, words);
                case 4 -> unit.squareRoot(a, words);
                default -> unit.fusedMultiplyAdd(c, a, b, words);
            };
            expect(result, expected, flags);
        }
    }

    @Test
    void aResultThatRoundsUpToNormalHasStillUnderflowed() {
        words[STATUS] = Fpscr.INEXACT;
        expect(SINGLE.multiply(0x3F7F_FFFF, 0x0080_0000, words), 0x0080_0000, Fpscr.UNDERFLOW | Fpscr.INEXACT);
        expect(STANDARD.multiply(0x3F7F_FFFF, 0x0080_0000, words), 0, Fpscr.UNDERFLOW);
    }

    @Test
    void aSignallingNanWinsAndThenTheFirst() {
        expect(SINGLE.add(0x7FC0_0001, 0x7F80_0002, words), 0x7FC0_0002, Fpscr.INVALID);
        expect(SINGLE.fusedMultiplyAdd(0x7FC0_0003, 0x7FC0_0001, 0, words), 0x7FC0_0003, 0);
        expect(SINGLE.fusedMultiplyAdd(0x7FC0_0003, 0x7F80_0000, 0, words), 0x7FC0_0000, Fpscr.INVALID);
        expect(SINGLE.extreme(0x7FC0_0001, bits(-2), true, true, words), bits(-2), 0);
    }

    @Test
    void theAlternativeHalfFormatHasOneMoreExponentAndNoInfinity() {
        expect(HALF.convert(Format.SINGLE, bits(65536), words), 0x7C00, Fpscr.OVERFLOW | Fpscr.INEXACT);
        words[STATUS] = Fpscr.ALTERNATIVE_HALF;
        expect(HALF.convert(Format.SINGLE, bits(65536), words), 0x7C00, 0);
        expect(HALF.convert(Format.SINGLE, bits(131072), words), 0x7FFF, Fpscr.INVALID);
        expect(SINGLE.convert(Format.HALF, 0x7FFF, words), bits(131008), 0);
    }

    @Test
    void conversionsToIntegersSaturateWithoutBeingInexact() {
        Fixed unsigned = Fixed.of(16, false, 0);
        expect(SINGLE.toFixed(bits(65535.5f), unsigned, Rounding.NEAREST, words), 65535, Fpscr.INVALID);
        expect(SINGLE.toFixed(bits(-0.5f), unsigned, Rounding.ZERO, words), 0, Fpscr.INEXACT);
        expect(SINGLE.toFixed(bits(2.5f), unsigned, Rounding.TIES_AWAY, words), 3, Fpscr.INEXACT);
    }

    @Test
    void estimatesAreWithinOnePartIn256() {
        for (int i = 0; i < CASES; i++) {
            float a = Math.scalb(1 + random.nextFloat(), random.nextInt(200) - 100);
            double reciprocal = Format.SINGLE.valueOf(Estimates.reciprocal(STANDARD, bits(a), words));
            double root = Format.SINGLE.valueOf(Estimates.reciprocalRoot(STANDARD, bits(a), words));

            assertThat(Math.abs(reciprocal * a - 1)).isLessThan(1.0 / 256);
            assertThat(Math.abs(root * Math.sqrt(a) - 1)).isLessThan(1.0 / 256);
        }
    }
}
