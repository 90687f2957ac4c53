package hirtos.emu.arm.isa;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Intrinsic;
import hirtos.emu.core.ir.Op;

/** The instructions that saturate and set Q. */
final class Saturation {
    private Saturation() {}

    // spotless:off
    static void define(Rows rows) {
        Cost cost = Cost.SATURATE;
        rows.all("cccc 00010DB0 nnnn dddd zzzz 0101 mmmm | 111110101000 nnnn 1111 dddd 10BD mmmm", "q{D?d}{B?sub:add}{c} {d}, {m}, {n}", cost, Saturation::addOrSubtract);
        rows.all("cccc 01101U1 bbbbb dddd iiiii 001 mmmm | 11110z11U000 mmmm 0iii dddd iiz bbbbb", "{U?u:s}sat{c} {d}, #{bits}, {operand}", cost, Saturation::word);
        rows.all("cccc 01101U1 bbbbb dddd iiiii 101 mmmm y=2 | 11110z11U010 mmmm 0iii dddd iiz bbbbb y=2", "{U?u:s}sat{c} {d}, #{bits}, {operand}", cost, Saturation::word);
        rows.all("cccc 01101U10 bbbb dddd oooo 0011 mmmm | 11110z11U010 mmmm 0000 dddd 00zz bbbb", "{U?u:s}sat16{c} {d}, #{bits}, {m}", cost, Saturation::halves);
    }
    // spotless:on

    static Expr clamp(Expr value, int least, int most) {
        return Intrinsic.MAXIMUM.of(Intrinsic.MINIMUM.of(value, Expr.of(most)), Expr.of(least));
    }

    private static void addOrSubtract(Insn insn) {
        Expr operand = insn.is('D') ? sum(insn, insn.get('n'), insn.get('n'), 1) : insn.get('n');
        insn.set('d', sum(insn, insn.get('m'), operand, insn.is('B') ? -1 : 1));
    }

    /** A sum that overflows has the wrong sign. */
    private static Expr sum(Insn insn, Expr a, Expr b, int sign) {
        Expr plain = insn.ir().let(sign > 0 ? a.plus(b) : a.minus(b));
        Expr overflows = a.xor(plain).and(sign > 0 ? b.xor(plain) : a.xor(b)).shiftRightSigned(31);
        Expr limit = plain.shiftRightSigned(31).apply(Op.XOR, Integer.MIN_VALUE);
        return noted(insn, plain.xor(limit.xor(plain).and(overflows)), plain);
    }

    private static void word(Insn insn) {
        insn.set('d', limited(insn, Operand.shifted(insn).value()));
    }

    private static void halves(Insn insn) {
        Expr low = limited(insn, insn.get('m').field(0, 16, true));
        insn.set(
                'd',
                low.and(0xFFFF)
                        .or(limited(insn, insn.get('m').field(16, 16, true)).shiftLeft(16)));
    }

    private static Expr limited(Insn insn, Expr value) {
        int most = (1 << insn.field('b')) - 1;
        int least = insn.is('U') ? 0 : ~most;
        insn.show("bits", insn.field('b') + (insn.is('U') ? 0 : 1));
        return noted(insn, clamp(value, least, most), value);
    }

    private static Expr noted(Insn insn, Expr saturated, Expr plain) {
        Expr result = insn.ir().let(saturated);
        insn.ir().set(Slots.Q, Slots.Q.or(result.apply(Op.NOT_EQUAL, plain)));
        return result;
    }
}
