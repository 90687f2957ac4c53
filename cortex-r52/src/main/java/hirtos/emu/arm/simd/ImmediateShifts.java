package hirtos.emu.arm.simd;

import static hirtos.emu.arm.simd.VectorRows.SIGNED;

import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Op;
import java.util.List;
import java.util.function.Consumer;

/**
 * Shifts by an immediate, and the moves that narrow or widen, which are shifts by zero. Fields {@code h} and {@code i}
 * hold both the size and the count. {@code R} rounds, {@code A} accumulates, {@code B} inserts, {@code S} saturates, and
 * {@code V} makes the result unsigned.
 */
final class ImmediateShifts {
    private static final String OPERANDS = " {d}, {m}, #{i}";

    private ImmediateShifts() {}

    // spotless:off
    static void define(VectorRows rows) {
        Consumer<Insn> right = ImmediateShifts::right;
        Consumer<Insn> left = ImmediateShifts::left;
        Consumer<Insn> narrow = ImmediateShifts::narrow;
        Consumer<Insn> widen = ImmediateShifts::widen;
        row(rows, "1111 001U 1Dhh hiii dddd 00RA hQM1 mmmm h!=0", "v{R?r}{A?sra:shr}" + SIGNED + OPERANDS, right);
        row(rows, "1111 0011 1Dhh hiii dddd 0100 hQM1 mmmm h!=0 U=1 B=1", "vsri.{w}" + OPERANDS, right);
        row(rows, "1111 001B 1Dhh hiii dddd 0101 hQM1 mmmm h!=0", "{B?vsli:vshl}.{B?:i}{w}" + OPERANDS, left);
        row(rows, "1111 0011 1Dhh hiii dddd 0110 hQM1 mmmm h!=0 S=1 V=1", "vqshlu.s{w}" + OPERANDS, left);
        row(rows, "1111 001U 1Dhh hiii dddd 0111 hQM1 mmmm h!=0 S=1", "vqshl" + SIGNED + OPERANDS, left);
        row(rows, "1111 0010 1Dhh hiii dddd 1000 0RM1 mmmm h!=0", "v{R?r}shrn.i{W}" + OPERANDS, narrow);
        row(rows, "1111 0011 1Dhh hiii dddd 1000 0RM1 mmmm h!=0 S=1 V=1", "vq{R?r}shrun.s{W}" + OPERANDS, narrow);
        row(rows, "1111 001U 1Dhh hiii dddd 1001 0RM1 mmmm h!=0 S=1", "vq{R?r}shrn.{U?u:s}{W}" + OPERANDS, narrow);
        row(rows, "1111 0011 1D11 ss10 dddd 0010 00M0 mmmm s!=3", "vmovn.i{W} {d}, {m}", narrow);
        row(rows, "1111 0011 1D11 ss10 dddd 0010 01M0 mmmm s!=3 S=1 V=1", "vqmovun.s{W} {d}, {m}", narrow);
        row(rows, "1111 0011 1D11 ss10 dddd 0010 1UM0 mmmm s!=3 S=1", "vqmovn.{U?u:s}{W} {d}, {m}", narrow);
        row(rows, "1111 001U 1Dhh hiii dddd 1010 00M1 mmmm h!=0", "{name}" + SIGNED + " {d}, {m}{comma}{i}", widen);
        row(rows, "1111 0011 1D11 ss10 dddd 0011 00M0 mmmm s!=3", "vshll.i{w}" + OPERANDS, widen);
    }
    // spotless:on

    private static void row(VectorRows rows, String pattern, String syntax, Consumer<Insn> meaning) {
        rows.advanced(pattern, syntax, Cost.FLOAT_MOVE, meaning);
    }

    /** The manual's L:imm6, whose highest set bit is the size. L, where there is one, is the last bit of {@code h}. */
    private static int immediate(Insn insn) {
        int high = insn.field('h');
        return (insn.row().encoding().width('h') == 4 ? (high & 1) << 3 | high >> 1 : high) << 3 | insn.field('i');
    }

    private static Element type(Insn insn) {
        return insn.has('h') ? Element.of(insn, Integer.highestOneBit(immediate(insn))) : Element.of(insn);
    }

    private static int shown(Insn insn, int count) {
        insn.show("i", count);
        return count;
    }

    private static void right(Insn insn) {
        Element type = type(insn);
        int count = shown(insn, 2 * type.bits() - immediate(insn));
        Vector d = target(insn);
        Vector m = Vector.source(insn, 'm', d.words());
        long filled = count == 64 ? 0 : type.mask() >>> count;
        if (insn.is('R') || type.bits() == 64 || count == type.bits()) {
            shift(insn, new IntegerVector(d, type), new IntegerVector(m, type), -count, ~filled);
            return;
        }
        int mask = type.inEachLane(filled);
        d.set(insn, i -> {
            Expr shifted = m.word(i).shiftRight(count).and(mask);
            if (type.signed() && type.bits() == 32) {
                shifted = m.word(i).shiftRightSigned(count);
            } else if (type.signed()) {
                Expr signs = m.word(i).shiftRight(type.bits() - 1).and(type.inEachLane(1));
                shifted = shifted.or(signs.apply(Op.MULTIPLY, (int) (type.mask() & ~filled)));
            }
            return insn.is('A')
                    ? IntegerFunction.add(type, d.word(i), shifted)
                    : inserted(insn, d.word(i), shifted, mask);
        });
    }

    private static void left(Insn insn) {
        Element type = type(insn);
        int count = shown(insn, immediate(insn) - type.bits());
        Vector d = target(insn);
        Vector m = Vector.source(insn, 'm', d.words());
        if (insn.is('S') || type.bits() == 64) {
            shift(insn, new IntegerVector(d, result(insn, type)), new IntegerVector(m, type), count, ~(-1L << count));
            return;
        }
        int mask = type.inEachLane(-1L << count);
        d.set(insn, i -> inserted(insn, d.word(i), m.word(i).shiftLeft(count).and(mask), mask));
    }

    private static void narrow(Insn insn) {
        Element type = type(insn);
        int count = shown(insn, insn.has('h') ? 2 * type.bits() - immediate(insn) : 0);
        Vector d = Vector.target(insn, 'd', 2);
        Vector m = Vector.source(insn, 'm', 4);
        if (count % 8 == 0 && !insn.is('S') && !insn.is('R')) {
            int bytes = type.bits() / 8;
            Shuffle.emit(insn, List.of(d), List.of(m), 8, i -> i + i / bytes * bytes + count / 8);
        } else {
            shift(insn, new IntegerVector(d, result(insn, type)), new IntegerVector(m, type.doubled()), -count, 0);
        }
    }

    private static void widen(Insn insn) {
        Element type = type(insn);
        int count = insn.has('h') ? immediate(insn) - type.bits() : type.bits();
        insn.show("name", count == 0 ? "vmovl" : "vshll");
        insn.show("comma", count == 0 ? "" : ", #");
        insn.show("i", count == 0 ? "" : count);
        IntegerVector d = new IntegerVector(Vector.target(insn, 'd', 4), type.doubled());
        shift(insn, d, new IntegerVector(Vector.source(insn, 'm', 2), type), count, 0);
    }

    private static Vector target(Insn insn) {
        Vector d = Vector.target(insn, 'd', Vector.length(insn));
        return insn.is('A') || insn.is('B') ? d.read(insn) : d;
    }

    private static Element result(Insn insn, Element type) {
        return new Element(type.bits(), type.signed() && !insn.is('V'));
    }

    private static Expr inserted(Insn insn, Expr old, Expr shifted, int mask) {
        return insn.is('B') ? old.and(~mask).or(shifted) : shifted;
    }

    /** To the right for a negative count. {@code emptied} are the bits that an insertion leaves as they were. */
    private static void shift(Insn insn, IntegerVector d, IntegerVector m, int count, long emptied) {
        Shifter shifter = new Shifter(m.type(), d.type(), insn.is('R'), insn.is('S'));
        long kept = insn.is('A') ? -1 : insn.is('B') ? emptied : 0;
        int from = m.type().bits();
        int to = d.type().bits();
        int first = insn.ir().size();
        IntegerVector.Formula formula = (a, b, old) -> exactly(insn, m.type(), b, count, old);
        if (!insn.is('S') && !insn.is('R') && to != from && to + from < 64) {
            d.express(insn, formula, m, m);
        } else {
            IntegerVector.Lane function = count < 0 || to < from
                    ? (a, b, old, s) -> (old & kept) + shifter.right(b, -count, s)
                    : (a, b, old, s) -> (old & kept) + shifter.left(b, count, s);
            d.compute(insn, function, m, m);
        }
        boolean fitsSignedWord = from + count + (m.type().signed() ? 0 : 2) <= 32 && from <= 32 && to < 32;
        if (Math.abs(count) < 32 && !insn.is('B') && (!insn.is('S') || fitsSignedWord)) {
            d.summarise(insn, first, formula, insn.is('S'), m, m);
        }
    }

    /** A shift by less than 32 that does not insert, before any saturation. */
    private static Expr exactly(Insn insn, Element type, Expr value, int count, Expr old) {
        if (count >= 0) {
            return value.shiftLeft(count);
        }
        Expr shifted = value.apply(type.signed() ? Op.SHIFT_RIGHT_SIGNED : Op.SHIFT_RIGHT, -count);
        Expr rounded = insn.is('R') ? shifted.plus(value.shiftRight(-count - 1).and(1)) : shifted;
        return insn.is('A') ? old.plus(rounded) : rounded;
    }
}
