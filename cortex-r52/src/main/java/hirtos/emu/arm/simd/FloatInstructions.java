package hirtos.emu.arm.simd;

import hirtos.emu.arm.fp.Fixed;
import hirtos.emu.arm.fp.FloatUnit;
import hirtos.emu.arm.fp.Format;
import hirtos.emu.arm.fp.Fpscr;
import hirtos.emu.arm.fp.Rounding;
import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Flags;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.arm.isa.Usage;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.FloatTerm;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Scalar floating-point data processing. Field {@code s} is set for double precision. */
final class FloatInstructions {
    private static final String TYPE = ".f{s?64:32}";

    /** The value of an immediate, as assemblers print it. */
    record Literal(double value) {
        /** VFPExpandImm. */
        static Literal of(int bits) {
            double magnitude = Math.scalb(16.0 + (bits & 15), ((bits >> 4 & 7) ^ 4) - 7);
            return new Literal(bits < 0x80 ? magnitude : -magnitude);
        }

        @Override
        public String toString() {
            return String.format(Locale.ROOT, "%e", value);
        }
    }

    private FloatInstructions() {}

    // spotless:off
    static void define(VectorRows rows) {
        binary(rows, "cccc 1110 0D00 nnnn dddd 101s N0M0 mmmm", FloatFunction.VMLA);
        binary(rows, "cccc 1110 0D00 nnnn dddd 101s N1M0 mmmm", FloatFunction.VMLS);
        binary(rows, "cccc 1110 0D01 nnnn dddd 101s N0M0 mmmm", FloatFunction.VNMLS);
        binary(rows, "cccc 1110 0D01 nnnn dddd 101s N1M0 mmmm", FloatFunction.VNMLA);
        binary(rows, "cccc 1110 0D10 nnnn dddd 101s N0M0 mmmm", FloatFunction.VMUL);
        binary(rows, "cccc 1110 0D10 nnnn dddd 101s N1M0 mmmm", FloatFunction.VNMUL);
        binary(rows, "cccc 1110 0D11 nnnn dddd 101s N0M0 mmmm", FloatFunction.VADD);
        binary(rows, "cccc 1110 0D11 nnnn dddd 101s N1M0 mmmm", FloatFunction.VSUB);
        binary(rows, "cccc 1110 1D00 nnnn dddd 1010 N0M0 mmmm", FloatFunction.VDIV, Cost.FLOAT_DIVIDE_SINGLE);
        binary(rows, "cccc 1110 1D00 nnnn dddd 1011 N0M0 mmmm s=1", FloatFunction.VDIV, Cost.FLOAT_DIVIDE_DOUBLE);
        binary(rows, "cccc 1110 1D01 nnnn dddd 101s N0M0 mmmm", FloatFunction.VFNMS);
        binary(rows, "cccc 1110 1D01 nnnn dddd 101s N1M0 mmmm", FloatFunction.VFNMA);
        binary(rows, "cccc 1110 1D10 nnnn dddd 101s N0M0 mmmm", FloatFunction.VFMA);
        binary(rows, "cccc 1110 1D10 nnnn dddd 101s N1M0 mmmm", FloatFunction.VFMS);
        binary(rows, "1111 1110 1D00 nnnn dddd 101s N0M0 mmmm", FloatFunction.VMAXNM);
        binary(rows, "1111 1110 1D00 nnnn dddd 101s N1M0 mmmm", FloatFunction.VMINNM);
        rows.scalar("1111 1110 0Dkk nnnn dddd 101s N0M0 mmmm", "vsel{k}" + TYPE + " {d}, {n}, {m}", Cost.FLOAT_MOVE, FloatInstructions::select);
        rows.scalar("cccc 1110 1D11 iiii dddd 101s z0z0 iiii", "vmov{c}" + TYPE + " {d}, #{i}", Cost.FLOAT_MOVE, FloatInstructions::literal);
        Consumer<Insn> move = FloatInstructions::move;
        rows.scalar("cccc 1110 1D11 0000 dddd 101s A1M0 mmmm", "{A?vabs:vmov}{c}" + TYPE + " {d}, {m}", Cost.FLOAT_MOVE, move);
        rows.scalar("cccc 1110 1D11 0001 dddd 101s 01M0 mmmm G=1", "vneg{c}" + TYPE + " {d}, {m}", Cost.FLOAT_MOVE, move);
        Consumer<Insn> root = FloatInstructions::squareRoot;
        rows.scalar("cccc 1110 1D11 0001 dddd 1010 11M0 mmmm", "vsqrt{c}.f32 {d}, {m}", Cost.FLOAT_DIVIDE_SINGLE, root);
        rows.scalar("cccc 1110 1D11 0001 dddd 1011 11M0 mmmm s=1", "vsqrt{c}.f64 {d}, {m}", Cost.FLOAT_DIVIDE_DOUBLE, root);
        Consumer<Insn> compare = FloatInstructions::compare;
        rows.scalar("cccc 1110 1D11 0100 dddd 101s E1M0 mmmm", "vcmp{E?e}{c}" + TYPE + " {d}, {m}", Cost.FLOAT_MOVE, compare);
        rows.scalar("cccc 1110 1D11 0101 dddd 101s E1z0 zzzz", "vcmp{E?e}{c}" + TYPE + " {d}, #0", Cost.FLOAT_MOVE, compare);
        Consumer<Insn> round = FloatInstructions::round;
        rows.scalar("cccc 1110 1D11 0110 dddd 101s Z1M0 mmmm", "vrint{Z?z:r}{c}" + TYPE + " {d}, {m}", Cost.FLOAT_ADD, round);
        rows.scalar("cccc 1110 1D11 0111 dddd 101s 01M0 mmmm X=1", "vrintx{c}" + TYPE + " {d}, {m}", Cost.FLOAT_ADD, round);
        rows.scalar("1111 1110 1D11 10rr dddd 101s 01M0 mmmm", "vrint{r}" + TYPE + " {d}, {m}", Cost.FLOAT_ADD, round);
        rows.scalar("cccc 1110 1D11 0010 dddd 101s T1M0 mmmm", "vcvt{T?t:b}{c}" + TYPE + ".f16 {d}, {m}", Cost.FLOAT_ADD, FloatInstructions::fromHalf);
        rows.scalar("cccc 1110 1D11 0011 dddd 101s T1M0 mmmm", "vcvt{T?t:b}{c}.f16" + TYPE + " {d}, {m}", Cost.FLOAT_ADD, FloatInstructions::toHalf);
        rows.scalar("cccc 1110 1D11 0111 dddd 101s 11M0 mmmm", "vcvt{c}.f{s?32:64}" + TYPE + " {d}, {m}", Cost.FLOAT_ADD, FloatInstructions::changePrecision);
        rows.scalar("cccc 1110 1D11 1000 dddd 101s S1M0 mmmm", "vcvt{c}" + TYPE + ".{S?s:u}32 {d}, {m}", Cost.FLOAT_ADD, FloatInstructions::fromInteger);
        Consumer<Insn> toInteger = FloatInstructions::toInteger;
        rows.scalar("cccc 1110 1D11 110S dddd 101s Z1M0 mmmm", "vcvt{Z?:r}{c}.{S?s:u}32" + TYPE + " {d}, {m}", Cost.FLOAT_ADD, toInteger);
        rows.scalar("1111 1110 1D11 11rr dddd 101s S1M0 mmmm", "vcvt{r}.{S?s:u}32" + TYPE + " {d}, {m}", Cost.FLOAT_ADD, toInteger);
        Consumer<Insn> fixed = FloatInstructions::fixedPoint;
        rows.scalar("cccc 1110 1D11 101U dddd 101s x1j0 iiii", "vcvt{c}" + TYPE + ".{U?u:s}{x?32:16} {d}, {d}, #{i}", Cost.FLOAT_ADD, fixed);
        rows.scalar("cccc 1110 1D11 111U dddd 101s x1j0 iiii T=1", "vcvt{c}.{U?u:s}{x?32:16}" + TYPE + " {d}, {d}, #{i}", Cost.FLOAT_ADD, fixed);
    }
    // spotless:on

    private static void binary(VectorRows rows, String pattern, FloatFunction function) {
        binary(rows, pattern, function, function.cost());
    }

    private static void binary(VectorRows rows, String pattern, FloatFunction function, Cost cost) {
        String condition = pattern.startsWith("c") ? "{c}" : "";
        rows.scalar(pattern, function.mnemonic() + condition + TYPE + " {d}, {n}, {m}", cost, insn -> {
            Vector d = function.accumulates() ? target(insn).read(insn) : target(insn);
            function.asScalar(insn, unit(insn), d, source(insn, 'n'), source(insn, 'm'));
        });
    }

    private static FloatUnit unit(Insn insn) {
        return insn.is('s') ? FloatFunction.DOUBLE : FloatFunction.SINGLE;
    }

    private static Vector source(Insn insn, char letter) {
        return Vector.source(insn, letter, 1 + insn.field('s'));
    }

    private static Vector target(Insn insn) {
        return Vector.target(insn, 'd', 1 + insn.field('s'));
    }

    private static void select(Insn insn) {
        int condition = List.of(0, 6, 10, 12).get(insn.field('k'));
        insn.show("k", Flags.nameOf(condition));
        Vector n = source(insn, 'n');
        Vector m = source(insn, 'm');
        Expr fails = insn.ir().let(insn.readFlags(Flags.holds(condition)).plus(-1));
        target(insn).set(insn, i -> n.word(i).xor(n.word(i).xor(m.word(i)).and(fails)));
    }

    private static void literal(Insn insn) {
        Literal literal = Literal.of(insn.field('i'));
        insn.show("i", literal);
        long bits = unit(insn).format().bitsOf(literal.value());
        target(insn).set(insn, i -> Expr.of((int) (bits >> (32 * i))));
    }

    /** Field {@code A} clears the sign, and {@code G} inverts it. */
    private static void move(Insn insn) {
        Vector m = source(insn, 'm');
        int kept = ~(insn.field('A') << 31);
        Expr inverted = Expr.of(insn.field('G') << 31);
        target(insn).set(insn, i -> i == m.words() - 1 ? m.word(i).and(kept).xor(inverted) : m.word(i));
    }

    private static void squareRoot(Insn insn) {
        FloatUnit unit = unit(insn);
        Vector d = target(insn);
        Vector m = source(insn, 'm');
        d.compute(
                insn,
                unit,
                FloatTerm.Function.SQUARE_ROOT.of(m.term(unit)),
                s -> d.put(s, unit.squareRoot(m.get(s), s)));
    }

    private static void compare(Insn insn) {
        FloatUnit unit = unit(insn);
        Vector d = source(insn, 'd');
        boolean withZero = !insn.has('m');
        Vector m = withZero ? d : source(insn, 'm');
        boolean signals = insn.is('E');
        insn.usage().writes |= 1 << Usage.FLOAT_FLAGS;
        FloatTerm second = withZero ? new FloatTerm.Zero(unit.wide()) : m.term(unit);
        Vector order = Vector.scratch(0, 1);
        order.compute(
                insn,
                unit,
                new FloatTerm.Order(d.term(unit), second, FloatUnit.LESS, FloatUnit.EQUAL, FloatUnit.GREATER),
                s -> order.put(s, unit.compare(d.get(s), withZero ? 0 : m.get(s), signals, s)));
        Expr.Slot status = new Expr.Slot(Slots.FPSCR);
        insn.ir().set(status, status.and(~Fpscr.CONDITIONS).or(order.word(0)));
    }

    private static @Nullable Rounding rounding(Insn insn) {
        return insn.has('r') ? Conversions.directed(insn) : insn.is('Z') ? Rounding.ZERO : null;
    }

    private static void round(Insn insn) {
        Conversions.toIntegral(insn, unit(insn), target(insn), source(insn, 'm'), rounding(insn));
    }

    private static void fromHalf(Insn insn) {
        Vector m = Vector.source(insn, 'm', 1);
        insn.ir().operate(Conversions.toFormat(unit(insn), target(insn), m, Format.HALF, 16 * insn.field('T')));
    }

    private static void toHalf(Insn insn) {
        Conversions.toHalf(insn, unit(insn), Vector.target(insn, 'd', 1), insn.field('T'), source(insn, 'm'));
    }

    private static void changePrecision(Insn insn) {
        FloatUnit to = insn.is('s') ? FloatFunction.SINGLE : FloatFunction.DOUBLE;
        Vector d = Vector.target(insn, 'd', 2 - insn.field('s'));
        Vector m = source(insn, 'm');
        FloatTerm value = FloatTerm.Function.CHANGE_PRECISION.of(m.term(unit(insn)));
        d.compute(insn, to, value, Conversions.toFormat(to, d, m, unit(insn).format(), 0));
    }

    private static void fromInteger(Insn insn) {
        Fixed type = Fixed.of(32, insn.is('S'), 0);
        Conversions.fromFixed(insn, unit(insn), target(insn), Vector.source(insn, 'm', 1), type, false);
    }

    private static void toInteger(Insn insn) {
        Fixed type = Fixed.of(32, insn.is('S'), 0);
        Vector d = Vector.target(insn, 'd', 1);
        Conversions.toFixed(insn, unit(insn), d, source(insn, 'm'), type, rounding(insn));
    }

    /** In place. Field {@code T} is set for the direction to fixed point. */
    private static void fixedPoint(Insn insn) {
        int width = 16 << insn.field('x');
        int fractionBits = width - (insn.field('i') << 1 | insn.field('j'));
        insn.unpredictableIf(fractionBits < 0);
        insn.show("i", fractionBits);
        Fixed type = Fixed.of(width, !insn.is('U'), fractionBits);
        Vector d = target(insn).read(insn);
        if (insn.is('T')) {
            Conversions.toFixed(insn, unit(insn), d, d, type, Rounding.ZERO);
        } else {
            Conversions.fromFixed(insn, unit(insn), d, d, type, true);
        }
    }
}
