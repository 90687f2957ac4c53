package hirtos.emu.arm.simd;

import hirtos.emu.arm.fp.Format;
import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Op;
import java.util.function.Consumer;

/**
 * Advanced SIMD with a modified immediate. Field {@code y} is the byte that it goes in, {@code V} inverts it, {@code A}
 * combines it with the register, and {@code F} fills the bytes below it with ones.
 */
final class Immediates {
    private record Hexadecimal(long value) {
        @Override
        public String toString() {
            return "0x" + Long.toHexString(value);
        }
    }

    private Immediates() {}

    // spotless:off
    static void define(VectorRows rows) {
        Consumer<Insn> shifted = Immediates::shifted;
        String move = "{V?vmvn:vmov}.i{#w} {d}, #{i}";
        String combine = "{V?vbic:vorr}.i{#w} {d}, #{i}";
        rows.advanced("1111 001i 1D00 0iii dddd 0yy0 0QV1 iiii w=32", move, Cost.FLOAT_MOVE, shifted);
        rows.advanced("1111 001i 1D00 0iii dddd 0yy1 0QV1 iiii w=32 A=1", combine, Cost.FLOAT_MOVE, shifted);
        rows.advanced("1111 001i 1D00 0iii dddd 10y0 0QV1 iiii w=16", move, Cost.FLOAT_MOVE, shifted);
        rows.advanced("1111 001i 1D00 0iii dddd 10y1 0QV1 iiii w=16 A=1", combine, Cost.FLOAT_MOVE, shifted);
        rows.advanced("1111 001i 1D00 0iii dddd 110y 0QV1 iiii w=32 F=1", move, Cost.FLOAT_MOVE, shifted);
        rows.advanced("1111 001i 1D00 0iii dddd 1110 0Q01 iiii w=8", move, Cost.FLOAT_MOVE, shifted);
        rows.advanced("1111 001i 1D00 0iii dddd 1110 0Q11 iiii", "vmov.i64 {d}, #{i}", Cost.FLOAT_MOVE, Immediates::byteMask);
        rows.advanced("1111 001i 1D00 0iii dddd 1111 0Q01 iiii", "vmov.f32 {d}, #{i}", Cost.FLOAT_MOVE, Immediates::literal);
    }
    // spotless:on

    private static void shifted(Insn insn) {
        int shift = 8 * (insn.field('y') + insn.field('F'));
        long value = (long) insn.field('i') << shift | (insn.is('F') ? (1L << shift) - 1 : 0);
        insn.show("i", new Hexadecimal(value));
        int word = new Element(insn.field('w'), false).inEachLane(insn.is('V') ? ~value : value);
        Vector d = insn.is('A') ? target(insn).read(insn) : target(insn);
        d.set(insn, i -> insn.is('A') ? d.word(i).apply(insn.is('V') ? Op.AND : Op.OR, word) : Expr.of(word));
        insn.toleratedIf(shift != 0 && !insn.is('i'));
    }

    private static void byteMask(Insn insn) {
        long spread = 0;
        for (int i = 0; i < 8; i++) {
            spread |= ((insn.field('i') >> i & 1) * 0xFFL) << (8 * i);
        }
        long value = spread;
        insn.show("i", new Hexadecimal(value));
        target(insn).set(insn, i -> Expr.of((int) (value >> (32 * (i % 2)))));
    }

    private static void literal(Insn insn) {
        FloatInstructions.Literal literal = FloatInstructions.Literal.of(insn.field('i'));
        insn.show("i", literal);
        target(insn).fill(insn, 32, Expr.of((int) Format.SINGLE.bitsOf(literal.value())));
    }

    private static Vector target(Insn insn) {
        return Vector.target(insn, 'd', Vector.length(insn));
    }
}
