package hirtos.emu.arm.isa;

import static hirtos.emu.arm.isa.Rows.bits;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Intrinsic;
import hirtos.emu.core.ir.Op;
import java.util.List;
import java.util.Locale;

/** Parallel arithmetic on the bytes and halfwords of core registers. */
@SuppressWarnings("EnumOrdinal") // The constants are in the order of their opcodes.
final class Lanes {
    /** What is done to each lane, with the A32 and T32 opcodes. */
    private enum Kind {
        ADD16(0, 1, 16, 0b00),
        ASX(1, 2, 16, 0b01),
        SAX(2, 6, 16, 0b10),
        SUB16(3, 5, 16, 0b11),
        ADD8(4, 0, 8, 0b0000),
        SUB8(7, 4, 8, 0b1111);

        final int arm;
        final int thumb;
        final int width;

        /** A bit for each lane that subtracts. */
        final int subtracts;

        Kind(int arm, int thumb, int width, int subtracts) {
            this.arm = arm;
            this.thumb = thumb;
            this.width = width;
            this.subtracts = subtracts;
        }
    }

    /** What is kept of a lane's exact result. These are in the order of their opcodes. */
    private enum Result {
        WRAPPED,
        SATURATED,
        HALVED
    }

    private Lanes() {}

    // spotless:off
    static void define(Rows rows) {
        for (Kind kind : Kind.values()) {
            for (Result result : List.of(Result.WRAPPED, Result.SATURATED, Result.HALVED)) {
                String arm = "cccc 01100U" + bits(result.ordinal() + 1, 2) + " nnnn dddd oooo " + bits(kind.arm, 3) + "1 mmmm";
                String thumb = "111110101" + bits(kind.thumb, 3) + " nnnn 1111 dddd 0U" + bits(result.ordinal(), 2) + " mmmm";
                String name = List.of("{U?u:s}", "{U?u}q", "{U?u:s}h").get(result.ordinal()) + kind.name().toLowerCase(Locale.ROOT);
                rows.all(arm + "|" + thumb, name + "{c} {d}, {n}, {m}", result == Result.SATURATED ? Cost.SATURATE : Cost.ALU, insn -> parallel(insn, kind, result));
            }
        }
        rows.all("cccc 01101000 nnnn dddd oooo 1011 mmmm | 111110101010 nnnn 1111 dddd 1000 mmmm", "sel{c} {d}, {n}, {m}", Cost.ALU, Lanes::select);
        rows.all("cccc 01111000 dddd 1111 mmmm 0001 nnnn | 111110110111 nnnn 1111 dddd 0000 mmmm", "usad8{c} {d}, {n}, {m}", Cost.MULTIPLY, Lanes::differences);
        rows.all("cccc 01111000 dddd aaaa mmmm 0001 nnnn | 111110110111 nnnn aaaa dddd 0000 mmmm", "usada8{c} {d}, {n}, {m}, {a}", Cost.MULTIPLY, Lanes::differences);
    }
    // spotless:on

    private static void parallel(Insn insn, Kind kind, Result result) {
        Expr a = insn.get('n');
        Expr b = insn.get('m').apply(Op.ROTATE_RIGHT, kind == Kind.ASX || kind == Kind.SAX ? 16 : 0);
        boolean signed = !insn.is('U');
        int mask = (1 << kind.width) - 1;
        int least = signed ? ~(mask >> 1) : 0;
        Expr packed = Expr.of(0);
        Expr atLeast = Expr.of(0);
        for (int shift = 0; shift < 32; shift += kind.width) {
            boolean minus = ((kind.subtracts >> (shift / kind.width)) & 1) != 0;
            Expr exact = insn.ir()
                    .let(a.field(shift, kind.width, signed)
                            .apply(minus ? Op.SUB : Op.ADD, b.field(shift, kind.width, signed)));
            Expr kept = switch (result) {
                case WRAPPED -> exact;
                case SATURATED -> Saturation.clamp(exact, least, least + mask);
                case HALVED -> exact.shiftRightSigned(1);
            };
            Expr negativeIfSet = signed || minus ? exact.not() : Expr.of(mask).minus(exact);
            packed = packed.or(kept.and(mask).shiftLeft(shift));
            atLeast = atLeast.or(negativeIfSet.shiftRightSigned(31).and(mask << shift));
        }
        if (result == Result.WRAPPED) {
            insn.ir().set(Slots.GE, atLeast);
        }
        insn.set('d', packed);
    }

    private static void select(Insn insn) {
        insn.set('d', insn.get('n').and(Slots.GE).or(insn.get('m').and(Slots.GE.not())));
    }

    private static void differences(Insn insn) {
        Expr sum = Expr.of(0);
        for (int shift = 0; shift < 32; shift += 8) {
            Expr difference = insn.ir()
                    .let(insn.get('n')
                            .field(shift, 8, false)
                            .minus(insn.get('m').field(shift, 8, false)));
            sum = sum.plus(Intrinsic.MAXIMUM.of(difference, Expr.of(0).minus(difference)));
        }
        insn.set('d', insn.has('a') ? sum.plus(insn.get('a')) : sum);
    }
}
