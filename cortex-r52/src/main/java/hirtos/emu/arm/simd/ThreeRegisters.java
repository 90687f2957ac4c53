package hirtos.emu.arm.simd;

import static hirtos.emu.arm.simd.VectorRows.SIGNED;

import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.ir.Expr;
import java.util.List;

/**
 * Advanced SIMD with two operands: of the same length, of different lengths, and a vector with a scalar. Field {@code X}
 * is set where the second is a scalar, and {@code P} where the operands are adjacent lanes.
 */
final class ThreeRegisters {
    /** Which of the registers have lanes of twice the size. */
    private enum Shape {
        SAME,
        LONG,
        WIDE,
        NARROW
    }

    private static final String OPERANDS = " {d}, {n}, {m}{X?[}{x}{X?]}";

    private ThreeRegisters() {}

    // spotless:off
    static void defineSameLength(VectorRows rows) {
        same(rows, "1111 001U 0Dss nnnn dddd 0000 NQM0 mmmm s!=3", "vhadd" + SIGNED, IntegerFunction.HALVING_ADD);
        same(rows, "1111 001U 0Dss nnnn dddd 0000 NQM1 mmmm", "vqadd" + SIGNED, IntegerFunction.SATURATING_ADD);
        same(rows, "1111 001U 0Dss nnnn dddd 0001 NQM0 mmmm s!=3", "vrhadd" + SIGNED, IntegerFunction.ROUNDING_HALVING_ADD);
        same(rows, "1111 001U 0Dss nnnn dddd 0010 NQM0 mmmm s!=3", "vhsub" + SIGNED, IntegerFunction.HALVING_SUBTRACT);
        same(rows, "1111 001U 0Dss nnnn dddd 0010 NQM1 mmmm", "vqsub" + SIGNED, IntegerFunction.SATURATING_SUBTRACT);
        same(rows, "1111 001U 0Dss nnnn dddd 0011 NQM0 mmmm s!=3", "vcgt" + SIGNED, IntegerFunction.GREATER);
        same(rows, "1111 001U 0Dss nnnn dddd 0011 NQM1 mmmm s!=3", "vcge" + SIGNED, IntegerFunction.AT_LEAST);
        shift(rows, "1111 001U 0Dss nnnn dddd 0100 NQM0 mmmm", "vshl", IntegerFunction.SHIFT);
        shift(rows, "1111 001U 0Dss nnnn dddd 0100 NQM1 mmmm", "vqshl", IntegerFunction.SATURATING_SHIFT);
        shift(rows, "1111 001U 0Dss nnnn dddd 0101 NQM0 mmmm", "vrshl", IntegerFunction.ROUNDING_SHIFT);
        shift(rows, "1111 001U 0Dss nnnn dddd 0101 NQM1 mmmm", "vqrshl", IntegerFunction.SATURATING_ROUNDING_SHIFT);
        same(rows, "1111 001U 0Dss nnnn dddd 0110 NQM0 mmmm s!=3", "vmax" + SIGNED, IntegerFunction.MAXIMUM);
        same(rows, "1111 001U 0Dss nnnn dddd 0110 NQM1 mmmm s!=3", "vmin" + SIGNED, IntegerFunction.MINIMUM);
        same(rows, "1111 001U 0Dss nnnn dddd 0111 NQM0 mmmm s!=3", "vabd" + SIGNED, IntegerFunction.DIFFERENCE);
        same(rows, "1111 001U 0Dss nnnn dddd 0111 NQM1 mmmm s!=3", "vaba" + SIGNED, IntegerFunction.ADD_DIFFERENCE);
        same(rows, "1111 0010 0Dss nnnn dddd 1000 NQM0 mmmm", "vadd.i{w}", IntegerFunction.ADD);
        same(rows, "1111 0011 0Dss nnnn dddd 1000 NQM0 mmmm", "vsub.i{w}", IntegerFunction.SUBTRACT);
        same(rows, "1111 0010 0Dss nnnn dddd 1000 NQM1 mmmm s!=3", "vtst.{w}", IntegerFunction.TEST);
        same(rows, "1111 0011 0Dss nnnn dddd 1000 NQM1 mmmm s!=3", "vceq.i{w}", IntegerFunction.EQUAL);
        same(rows, "1111 0010 0Dss nnnn dddd 1001 NQM0 mmmm s!=3", "vmla.i{w}", IntegerFunction.ADD_PRODUCT);
        same(rows, "1111 0011 0Dss nnnn dddd 1001 NQM0 mmmm s!=3", "vmls.i{w}", IntegerFunction.SUBTRACT_PRODUCT);
        same(rows, "1111 0010 0Dss nnnn dddd 1001 NQM1 mmmm s!=3", "vmul.i{w}", IntegerFunction.MULTIPLY);
        same(rows, "1111 0011 0D00 nnnn dddd 1001 NQM1 mmmm", "vmul.p8", IntegerFunction.POLYNOMIAL_MULTIPLY);
        same(rows, "1111 001U 0Dss nnnn dddd 1010 N0M0 mmmm s!=3 P=1", "vpmax" + SIGNED, IntegerFunction.MAXIMUM);
        same(rows, "1111 001U 0Dss nnnn dddd 1010 N0M1 mmmm s!=3 P=1", "vpmin" + SIGNED, IntegerFunction.MINIMUM);
        same(rows, "1111 0010 0Dss nnnn dddd 1011 NQM0 mmmm s!=0 s!=3", "vqdmulh.s{w}", IntegerFunction.DOUBLING_HIGH);
        same(rows, "1111 0011 0Dss nnnn dddd 1011 NQM0 mmmm s!=0 s!=3", "vqrdmulh.s{w}", IntegerFunction.ROUNDING_DOUBLING_HIGH);
        same(rows, "1111 0010 0Dss nnnn dddd 1011 N0M1 mmmm s!=3 P=1", "vpadd.i{w}", IntegerFunction.ADD);
        rows.advanced("1111 001k 0Dkk nnnn dddd 0001 NQM1 mmmm", "{k} {d}, {n}, {m}", Cost.FLOAT_MOVE, ThreeRegisters::bitwise);
        floats(rows, "1111 0010 0D00 nnnn dddd 1100 NQM1 mmmm", FloatFunction.VFMA);
        floats(rows, "1111 0010 0D10 nnnn dddd 1100 NQM1 mmmm", FloatFunction.VFMS);
        floats(rows, "1111 0010 0D00 nnnn dddd 1101 NQM0 mmmm", FloatFunction.VADD);
        floats(rows, "1111 0010 0D10 nnnn dddd 1101 NQM0 mmmm", FloatFunction.VSUB);
        floats(rows, "1111 0011 0D00 nnnn dddd 1101 N0M0 mmmm P=1", FloatFunction.VADD);
        floats(rows, "1111 0011 0D10 nnnn dddd 1101 NQM0 mmmm", FloatFunction.VABD);
        floats(rows, "1111 0010 0D00 nnnn dddd 1101 NQM1 mmmm", FloatFunction.VMLA);
        floats(rows, "1111 0010 0D10 nnnn dddd 1101 NQM1 mmmm", FloatFunction.VMLS);
        floats(rows, "1111 0011 0D00 nnnn dddd 1101 NQM1 mmmm", FloatFunction.VMUL);
        floats(rows, "1111 0010 0D00 nnnn dddd 1110 NQM0 mmmm", FloatFunction.VCEQ);
        floats(rows, "1111 0011 0D00 nnnn dddd 1110 NQM0 mmmm", FloatFunction.VCGE);
        floats(rows, "1111 0011 0D10 nnnn dddd 1110 NQM0 mmmm", FloatFunction.VCGT);
        floats(rows, "1111 0011 0D00 nnnn dddd 1110 NQM1 mmmm", FloatFunction.VACGE);
        floats(rows, "1111 0011 0D10 nnnn dddd 1110 NQM1 mmmm", FloatFunction.VACGT);
        floats(rows, "1111 0010 0D00 nnnn dddd 1111 NQM0 mmmm", FloatFunction.VMAX);
        floats(rows, "1111 0010 0D10 nnnn dddd 1111 NQM0 mmmm", FloatFunction.VMIN);
        floats(rows, "1111 0011 0D00 nnnn dddd 1111 N0M0 mmmm P=1", FloatFunction.VMAX);
        floats(rows, "1111 0011 0D10 nnnn dddd 1111 N0M0 mmmm P=1", FloatFunction.VMIN);
        floats(rows, "1111 0010 0D00 nnnn dddd 1111 NQM1 mmmm", FloatFunction.VRECPS);
        floats(rows, "1111 0010 0D10 nnnn dddd 1111 NQM1 mmmm", FloatFunction.VRSQRTS);
        floats(rows, "1111 0011 0D00 nnnn dddd 1111 NQM1 mmmm I=1", FloatFunction.VMAXNM);
        floats(rows, "1111 0011 0D10 nnnn dddd 1111 NQM1 mmmm I=1", FloatFunction.VMINNM);
    }

    static void defineDifferentLengths(VectorRows rows) {
        widening(rows, "1111 001U 1Dss nnnn dddd 0000 N0M0 mmmm s!=3", "vaddl" + SIGNED, IntegerFunction.ADD);
        integers(rows, "1111 001U 1Dss nnnn dddd 0001 N0M0 mmmm s!=3", "vaddw" + SIGNED + OPERANDS, Shape.WIDE, IntegerFunction.ADD);
        widening(rows, "1111 001U 1Dss nnnn dddd 0010 N0M0 mmmm s!=3", "vsubl" + SIGNED, IntegerFunction.SUBTRACT);
        integers(rows, "1111 001U 1Dss nnnn dddd 0011 N0M0 mmmm s!=3", "vsubw" + SIGNED + OPERANDS, Shape.WIDE, IntegerFunction.SUBTRACT);
        narrowing(rows, "1111 0010 1Dss nnnn dddd 0100 N0M0 mmmm s!=3", "vaddhn", IntegerFunction.ADD_HIGH);
        narrowing(rows, "1111 0011 1Dss nnnn dddd 0100 N0M0 mmmm s!=3", "vraddhn", IntegerFunction.ROUNDING_ADD_HIGH);
        widening(rows, "1111 001U 1Dss nnnn dddd 0101 N0M0 mmmm s!=3", "vabal" + SIGNED, IntegerFunction.ADD_DIFFERENCE);
        narrowing(rows, "1111 0010 1Dss nnnn dddd 0110 N0M0 mmmm s!=3", "vsubhn", IntegerFunction.SUBTRACT_HIGH);
        narrowing(rows, "1111 0011 1Dss nnnn dddd 0110 N0M0 mmmm s!=3", "vrsubhn", IntegerFunction.ROUNDING_SUBTRACT_HIGH);
        widening(rows, "1111 001U 1Dss nnnn dddd 0111 N0M0 mmmm s!=3", "vabdl" + SIGNED, IntegerFunction.DIFFERENCE);
        widening(rows, "1111 001U 1Dss nnnn dddd 1000 N0M0 mmmm s!=3", "vmlal" + SIGNED, IntegerFunction.ADD_PRODUCT);
        widening(rows, "1111 0010 1Dss nnnn dddd 1001 N0M0 mmmm s!=0 s!=3", "vqdmlal.s{w}", IntegerFunction.ADD_DOUBLED);
        widening(rows, "1111 001U 1Dss nnnn dddd 1010 N0M0 mmmm s!=3", "vmlsl" + SIGNED, IntegerFunction.SUBTRACT_PRODUCT);
        widening(rows, "1111 0010 1Dss nnnn dddd 1011 N0M0 mmmm s!=0 s!=3", "vqdmlsl.s{w}", IntegerFunction.SUBTRACT_DOUBLED);
        widening(rows, "1111 001U 1Dss nnnn dddd 1100 N0M0 mmmm s!=3", "vmull" + SIGNED, IntegerFunction.MULTIPLY);
        widening(rows, "1111 0010 1Dss nnnn dddd 1101 N0M0 mmmm s!=0 s!=3", "vqdmull.s{w}", IntegerFunction.DOUBLING_MULTIPLY);
        widening(rows, "1111 0010 1D00 nnnn dddd 1110 N0M0 mmmm", "vmull.p8", IntegerFunction.POLYNOMIAL_MULTIPLY);
    }

    static void defineByScalar(VectorRows rows) {
        String scalar = " s!=0 s!=3 X=1";
        same(rows, "1111 001Q 1Dss nnnn dddd 0000 N1M0 mmmm" + scalar, "vmla.i{w}", IntegerFunction.ADD_PRODUCT);
        floats(rows, "1111 001Q 1D10 nnnn dddd 0001 N1M0 mmmm X=1", FloatFunction.VMLA);
        widening(rows, "1111 001U 1Dss nnnn dddd 0010 N1M0 mmmm" + scalar, "vmlal" + SIGNED, IntegerFunction.ADD_PRODUCT);
        widening(rows, "1111 0010 1Dss nnnn dddd 0011 N1M0 mmmm" + scalar, "vqdmlal.s{w}", IntegerFunction.ADD_DOUBLED);
        same(rows, "1111 001Q 1Dss nnnn dddd 0100 N1M0 mmmm" + scalar, "vmls.i{w}", IntegerFunction.SUBTRACT_PRODUCT);
        floats(rows, "1111 001Q 1D10 nnnn dddd 0101 N1M0 mmmm X=1", FloatFunction.VMLS);
        widening(rows, "1111 001U 1Dss nnnn dddd 0110 N1M0 mmmm" + scalar, "vmlsl" + SIGNED, IntegerFunction.SUBTRACT_PRODUCT);
        widening(rows, "1111 0010 1Dss nnnn dddd 0111 N1M0 mmmm" + scalar, "vqdmlsl.s{w}", IntegerFunction.SUBTRACT_DOUBLED);
        same(rows, "1111 001Q 1Dss nnnn dddd 1000 N1M0 mmmm" + scalar, "vmul.i{w}", IntegerFunction.MULTIPLY);
        floats(rows, "1111 001Q 1D10 nnnn dddd 1001 N1M0 mmmm X=1", FloatFunction.VMUL);
        widening(rows, "1111 001U 1Dss nnnn dddd 1010 N1M0 mmmm" + scalar, "vmull" + SIGNED, IntegerFunction.MULTIPLY);
        widening(rows, "1111 0010 1Dss nnnn dddd 1011 N1M0 mmmm" + scalar, "vqdmull.s{w}", IntegerFunction.DOUBLING_MULTIPLY);
        same(rows, "1111 001Q 1Dss nnnn dddd 1100 N1M0 mmmm" + scalar, "vqdmulh.s{w}", IntegerFunction.DOUBLING_HIGH);
        same(rows, "1111 001Q 1Dss nnnn dddd 1101 N1M0 mmmm" + scalar, "vqrdmulh.s{w}", IntegerFunction.ROUNDING_DOUBLING_HIGH);
    }
    // spotless:on

    private static void same(VectorRows rows, String pattern, String mnemonic, IntegerFunction function) {
        integers(rows, pattern, mnemonic + OPERANDS, Shape.SAME, function);
    }

    /** The counts are in {@code n}, which is written last. */
    private static void shift(VectorRows rows, String pattern, String mnemonic, IntegerFunction function) {
        integers(rows, pattern, mnemonic + SIGNED + " {d}, {m}, {n}", Shape.SAME, function);
    }

    private static void widening(VectorRows rows, String pattern, String mnemonic, IntegerFunction function) {
        integers(rows, pattern, mnemonic + OPERANDS, Shape.LONG, function);
    }

    private static void narrowing(VectorRows rows, String pattern, String mnemonic, IntegerFunction function) {
        integers(rows, pattern, mnemonic + ".i{W}" + OPERANDS, Shape.NARROW, function);
    }

    private static void integers(
            VectorRows rows, String pattern, String syntax, Shape shape, IntegerFunction function) {
        rows.advanced(pattern, syntax, function.cost(), insn -> {
            Element type = Element.of(insn);
            Element result = shape == Shape.LONG || shape == Shape.WIDE ? type.doubled() : type;
            Element first = shape == Shape.WIDE || shape == Shape.NARROW ? type.doubled() : type;
            Element second = shape == Shape.NARROW ? type.doubled() : type;
            int words = Vector.length(insn);
            Vector d = Vector.target(insn, 'd', words * result.bits() / type.bits());
            List<Vector> sources =
                    sources(insn, words * first.bits() / type.bits(), words * second.bits() / type.bits(), type.bits());
            function.emit(
                    insn,
                    new IntegerVector(d, result),
                    new IntegerVector(sources.get(0), first),
                    new IntegerVector(sources.get(1), second));
        });
    }

    private static void floats(VectorRows rows, String pattern, FloatFunction function) {
        String mnemonic =
                (pattern.contains("P=1") ? "vp" : "v") + function.mnemonic().substring(1);
        rows.advanced(pattern, mnemonic + ".f32" + OPERANDS, function.cost(), insn -> {
            Vector d = Vector.target(insn, 'd', Vector.length(insn));
            List<Vector> sources = sources(insn, d.words(), d.words(), 32);
            function.inEachLane(insn, d, sources.get(0), sources.get(1));
        });
    }

    /** The two operands, lane against lane. */
    private static List<Vector> sources(Insn insn, int firstWords, int secondWords, int bits) {
        Vector n = Vector.source(insn, 'n', firstWords);
        if (insn.is('X')) {
            return List.of(n, scalar(insn, secondWords, bits));
        }
        insn.show("x", "");
        List<Vector> sources = List.of(n, Vector.source(insn, 'm', secondWords));
        if (!insn.is('P')) {
            return sources;
        }
        List<Vector> evenAndOdd = List.of(Vector.scratch(0, 2), Vector.scratch(1, 2));
        Permutations.unzip(insn, evenAndOdd, sources, bits);
        return evenAndOdd;
    }

    /** The scalar, in every lane of a scratch register. Its index takes the top bits of the register's number. */
    private static Vector scalar(Insn insn, int words, int bits) {
        int number = insn.field('M') << 4 | insn.field('m');
        int registers = bits / 2;
        Vector m = new Vector(Slots.VECTORS + 2 * (number % registers), 2).read(insn);
        insn.show("m", m);
        insn.show("x", number / registers);
        Vector spread = Vector.scratch(1, words);
        spread.fill(insn, bits, m.element(number / registers, bits, false));
        return spread;
    }

    private static void bitwise(Insn insn) {
        int kind = insn.field('k');
        insn.show(
                "k",
                List.of("vand", "vbic", "vorr", "vorn", "veor", "vbsl", "vbit", "vbif")
                        .get(kind));
        Vector d = Vector.target(insn, 'd', Vector.length(insn));
        Vector n = Vector.source(insn, 'n', d.words());
        Vector m = Vector.source(insn, 'm', d.words());
        if (kind > 4) {
            d.read(insn);
        }
        d.set(insn, i -> bitwise(kind, d.word(i), n.word(i), m.word(i)));
    }

    private static Expr bitwise(int kind, Expr d, Expr n, Expr m) {
        return switch (kind) {
            case 0 -> n.and(m);
            case 1 -> n.and(m.not());
            case 2 -> n.equals(m) ? n : n.or(m);
            case 3 -> n.or(m.not());
            case 4 -> n.xor(m);
            case 5 -> m.xor(m.xor(n).and(d));
            case 6 -> d.xor(d.xor(n).and(m));
            default -> n.xor(n.xor(d).and(m));
        };
    }
}
