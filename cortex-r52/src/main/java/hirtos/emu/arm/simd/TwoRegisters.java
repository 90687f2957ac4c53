package hirtos.emu.arm.simd;

import static hirtos.emu.arm.simd.VectorRows.SIGNED;

import hirtos.emu.arm.fp.Estimates;
import hirtos.emu.arm.fp.Fixed;
import hirtos.emu.arm.fp.FloatUnit;
import hirtos.emu.arm.fp.Format;
import hirtos.emu.arm.fp.Rounding;
import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.core.ir.Expr;
import java.util.function.Consumer;

/**
 * Advanced SIMD arithmetic with one operand. Where a function takes two, the first is zero, or with field {@code Z} set
 * the second.
 */
final class TwoRegisters {
    private static final String OPERANDS = " {d}, {m}";
    private static final FloatUnit UNIT = FloatFunction.STANDARD;

    private TwoRegisters() {}

    // spotless:off
    static void define(VectorRows rows) {
        integers(rows, "1111 0011 1D11 ss00 dddd 0010 UQM0 mmmm s!=3 L=1", "vpaddl" + SIGNED + OPERANDS, IntegerFunction.SUM_HALVES);
        integers(rows, "1111 0011 1D11 ss00 dddd 0110 UQM0 mmmm s!=3 L=1", "vpadal" + SIGNED + OPERANDS, IntegerFunction.ADD_SUM_OF_HALVES);
        integers(rows, "1111 0011 1D11 ss00 dddd 0100 0QM0 mmmm s!=3", "vcls.s{w} {d}, {m}", IntegerFunction.LEADING_SIGNS);
        integers(rows, "1111 0011 1D11 ss00 dddd 0100 1QM0 mmmm s!=3", "vclz.i{w} {d}, {m}", IntegerFunction.LEADING_ZEROS);
        integers(rows, "1111 0011 1D11 0000 dddd 0101 0QM0 mmmm", "vcnt.8 {d}, {m}", IntegerFunction.COUNT_ONES);
        integers(rows, "1111 0011 1D11 ss00 dddd 0111 0QM0 mmmm s!=3", "vqabs.s{w} {d}, {m}", IntegerFunction.SATURATING_ABSOLUTE);
        integers(rows, "1111 0011 1D11 ss00 dddd 0111 1QM0 mmmm s!=3", "vqneg.s{w} {d}, {m}", IntegerFunction.SATURATING_SUBTRACT);
        integers(rows, "1111 0011 1D11 ss01 dddd 0000 0QM0 mmmm s!=3 Z=1", "vcgt.s{w} {d}, {m}, #0", IntegerFunction.GREATER);
        integers(rows, "1111 0011 1D11 ss01 dddd 0000 1QM0 mmmm s!=3 Z=1", "vcge.s{w} {d}, {m}, #0", IntegerFunction.AT_LEAST);
        integers(rows, "1111 0011 1D11 ss01 dddd 0001 0QM0 mmmm s!=3", "vceq.i{w} {d}, {m}, #0", IntegerFunction.EQUAL);
        integers(rows, "1111 0011 1D11 ss01 dddd 0001 1QM0 mmmm s!=3", "vcle.s{w} {d}, {m}, #0", IntegerFunction.AT_LEAST);
        integers(rows, "1111 0011 1D11 ss01 dddd 0010 0QM0 mmmm s!=3", "vclt.s{w} {d}, {m}, #0", IntegerFunction.GREATER);
        integers(rows, "1111 0011 1D11 ss01 dddd 0011 0QM0 mmmm s!=3", "vabs.s{w} {d}, {m}", IntegerFunction.ABSOLUTE);
        integers(rows, "1111 0011 1D11 ss01 dddd 0011 1QM0 mmmm s!=3", "vneg.s{w} {d}, {m}", IntegerFunction.SUBTRACT);
        integers(rows, "1111 0011 1D11 1011 dddd 0100 0QM0 mmmm s=2 U=1", "vrecpe.u32 {d}, {m}", IntegerFunction.RECIPROCAL);
        integers(rows, "1111 0011 1D11 1011 dddd 0100 1QM0 mmmm s=2 U=1", "vrsqrte.u32 {d}, {m}", IntegerFunction.RECIPROCAL_ROOT);
        comparison(rows, "1111 0011 1D11 1001 dddd 0100 0QM0 mmmm Z=1", "vcgt", FloatFunction.VCGT);
        comparison(rows, "1111 0011 1D11 1001 dddd 0100 1QM0 mmmm Z=1", "vcge", FloatFunction.VCGE);
        comparison(rows, "1111 0011 1D11 1001 dddd 0101 0QM0 mmmm", "vceq", FloatFunction.VCEQ);
        comparison(rows, "1111 0011 1D11 1001 dddd 0101 1QM0 mmmm", "vcle", FloatFunction.VCGE);
        comparison(rows, "1111 0011 1D11 1001 dddd 0110 0QM0 mmmm", "vclt", FloatFunction.VCGT);
        bitwise(rows, "1111 0011 1D11 0000 dddd 0101 1QM0 mmmm", "vmvn", -1, -1);
        bitwise(rows, "1111 0011 1D11 1001 dddd 0111 0QM0 mmmm", "vabs.f32", Integer.MAX_VALUE, 0);
        bitwise(rows, "1111 0011 1D11 1001 dddd 0111 1QM0 mmmm", "vneg.f32", -1, Integer.MIN_VALUE);
        round(rows, "1111 0011 1D11 1010 dddd 0100 0QM0 mmmm I=1", "vrintn", Rounding.NEAREST);
        round(rows, "1111 0011 1D11 1010 dddd 0100 1QM0 mmmm I=1 X=1", "vrintx", Rounding.NEAREST);
        round(rows, "1111 0011 1D11 1010 dddd 0101 0QM0 mmmm I=1", "vrinta", Rounding.TIES_AWAY);
        round(rows, "1111 0011 1D11 1010 dddd 0101 1QM0 mmmm I=1", "vrintz", Rounding.ZERO);
        round(rows, "1111 0011 1D11 1010 dddd 0110 1QM0 mmmm I=1", "vrintm", Rounding.DOWN);
        round(rows, "1111 0011 1D11 1010 dddd 0111 1QM0 mmmm I=1", "vrintp", Rounding.UP);
        Consumer<Insn> convert = TwoRegisters::convert;
        rows.advanced("1111 0011 1D11 1011 dddd 00rr UQM0 mmmm I=1 T=1", "vcvt{r}.{U?u:s}32.f32 {d}, {m}", Cost.FLOAT_ADD, convert);
        rows.advanced("1111 0011 1D11 1011 dddd 0110 UQM0 mmmm", "vcvt.f32.{U?u:s}32 {d}, {m}", Cost.FLOAT_ADD, convert);
        rows.advanced("1111 0011 1D11 1011 dddd 0111 UQM0 mmmm T=1", "vcvt.{U?u:s}32.f32 {d}, {m}", Cost.FLOAT_ADD, convert);
        rows.advanced("1111 001U 1D1i iiii dddd 1110 0QM1 mmmm", "vcvt.f32.{U?u:s}32 {d}, {m}, #{i}", Cost.FLOAT_ADD, convert);
        rows.advanced("1111 001U 1D1i iiii dddd 1111 0QM1 mmmm T=1", "vcvt.{U?u:s}32.f32 {d}, {m}, #{i}", Cost.FLOAT_ADD, convert);
        rows.advanced("1111 0011 1D11 0110 dddd 0110 00M0 mmmm", "vcvt.f16.f32 {d}, {m}", Cost.FLOAT_ADD, TwoRegisters::toHalves);
        rows.advanced("1111 0011 1D11 0110 dddd 0111 00M0 mmmm", "vcvt.f32.f16 {d}, {m}", Cost.FLOAT_ADD, TwoRegisters::fromHalves);
        rows.advanced("1111 0011 1D11 1011 dddd 0101 RQM0 mmmm", "{R?vrsqrte:vrecpe}.f32 {d}, {m}", Cost.FLOAT_MULTIPLY, TwoRegisters::estimate);
    }
    // spotless:on

    /** Field {@code L} is set where pairs of lanes make one of twice the size. */
    private static void integers(VectorRows rows, String pattern, String syntax, IntegerFunction function) {
        rows.advanced(pattern, syntax, function.cost(), insn -> {
            Element type = insn.is('L') ? Element.of(insn).doubled() : Element.of(insn);
            IntegerVector d = new IntegerVector(target(insn), type);
            function.emit(
                    insn,
                    d,
                    new IntegerVector(operand(insn, true), type),
                    new IntegerVector(operand(insn, false), type));
        });
    }

    private static void comparison(VectorRows rows, String pattern, String mnemonic, FloatFunction function) {
        rows.advanced(
                pattern,
                mnemonic + ".f32 {d}, {m}, #0",
                function.cost(),
                insn -> function.inEachLane(insn, target(insn), operand(insn, true), operand(insn, false)));
    }

    private static void bitwise(VectorRows rows, String pattern, String mnemonic, int kept, int inverted) {
        rows.advanced(pattern, mnemonic + OPERANDS, Cost.FLOAT_MOVE, insn -> {
            Vector m = source(insn);
            target(insn).set(insn, i -> m.word(i).and(kept).xor(Expr.of(inverted)));
        });
    }

    private static void round(VectorRows rows, String pattern, String mnemonic, Rounding rounding) {
        rows.advanced(
                pattern,
                mnemonic + ".f32" + OPERANDS,
                Cost.FLOAT_ADD,
                insn -> Conversions.toIntegral(insn, UNIT, target(insn), source(insn), rounding));
    }

    /** Field {@code T} is set for the direction to fixed point. */
    private static void convert(Insn insn) {
        int fractionBits = insn.has('i') ? 32 - insn.field('i') : 0;
        insn.show("i", fractionBits);
        Fixed type = Fixed.of(32, !insn.is('U'), fractionBits);
        Rounding rounding = insn.has('r') ? Conversions.directed(insn) : Rounding.ZERO;
        if (insn.is('T')) {
            Conversions.toFixed(insn, UNIT, target(insn), source(insn), type, rounding);
        } else {
            Conversions.fromFixed(insn, UNIT, target(insn), source(insn), type, true);
        }
    }

    private static void estimate(Insn insn) {
        boolean root = insn.is('R');
        Vector target = target(insn);
        target.compute(
                insn,
                UNIT,
                null,
                Conversions.inEachLane(
                        UNIT,
                        target,
                        source(insn),
                        (d, m) -> s -> d.put(
                                s,
                                root
                                        ? Estimates.reciprocalRoot(UNIT, m.get(s), s)
                                        : Estimates.reciprocal(UNIT, m.get(s), s))));
    }

    private static void toHalves(Insn insn) {
        Vector d = Vector.target(insn, 'd', 2);
        Vector m = Vector.source(insn, 'm', 4).copied(insn, 1);
        for (int i = 0; i < 4; i++) {
            Conversions.toHalf(insn, UNIT, d, i, m.single(i));
        }
    }

    private static void fromHalves(Insn insn) {
        Vector d = Vector.target(insn, 'd', 4);
        Vector m = Vector.source(insn, 'm', 2).copied(insn, 1);
        for (int i = 0; i < 4; i++) {
            insn.ir().operate(Conversions.toFormat(UNIT, d.single(i), m, Format.HALF, 16 * i));
        }
    }

    private static Vector operand(Insn insn, boolean first) {
        if (first == insn.is('Z')) {
            return source(insn);
        }
        Vector zero = Vector.scratch(0, Vector.length(insn));
        zero.fill(insn, 32, Expr.of(0));
        return zero;
    }

    private static Vector source(Insn insn) {
        return Vector.source(insn, 'm', Vector.length(insn));
    }

    private static Vector target(Insn insn) {
        return Vector.target(insn, 'd', Vector.length(insn));
    }
}
