package hirtos.emu.arm.simd;

import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.core.ir.Expr;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Advanced SIMD instructions that only move elements about. */
final class Permutations {
    private Permutations() {}

    // spotless:off
    static void define(VectorRows rows) {
        rows.advanced("1111 0011 1D11 ss00 dddd 000g gQM0 mmmm g!=3", "vrev{g}.{w} {d}, {m}", Cost.FLOAT_MOVE, Permutations::reverse);
        Consumer<Insn> exchange = Permutations::exchange;
        rows.advanced("1111 0011 1D11 0010 dddd 0000 0QM0 mmmm k=0", "vswp {d}, {m}", Cost.FLOAT_MOVE, exchange);
        rows.advanced("1111 0011 1D11 ss10 dddd 0000 1QM0 mmmm s!=3 k=1", "vtrn.{w} {d}, {m}", Cost.FLOAT_MOVE, exchange);
        rows.advanced("1111 0011 1D11 ss10 dddd 0001 0QM0 mmmm s!=3 k=2", "vuzp.{w} {d}, {m}", Cost.FLOAT_MOVE, exchange);
        rows.advanced("1111 0011 1D11 ss10 dddd 0001 1QM0 mmmm s!=3 k=3", "vzip.{w} {d}, {m}", Cost.FLOAT_MOVE, exchange);
        rows.advanced("1111 0010 1D11 nnnn dddd iiii NQM0 mmmm", "vext.{w} {d}, {n}, {m}, #{i}", Cost.FLOAT_MOVE, Permutations::extract);
        rows.advanced("1111 0011 1D11 iiii dddd 1100 0QM0 mmmm i!=0 i!=8", "vdup.{w} {d}, {m}[{i}]", Cost.FLOAT_MOVE, Permutations::duplicate);
        rows.advanced("1111 0011 1D11 nnnn dddd 10ll NXM0 mmmm", "vtb{X?x:l}.8 {d}, {list}, {m}", Cost.FLOAT_MOVE, Permutations::lookUp);
    }
    // spotless:on

    /** The even elements of two registers to the first target, and the odd ones to the second. */
    static void unzip(Insn insn, List<Vector> targets, List<Vector> sources, int bits) {
        int count = 32 * targets.get(0).words() / bits;
        Shuffle.emit(insn, targets, sources, bits, i -> 2 * (i % count) + i / count);
    }

    private static void reverse(Insn insn) {
        int bits = Element.of(insn).bits();
        int group = 64 >> insn.field('g');
        insn.undefinedIf(bits >= group);
        insn.show("g", group);
        Vector d = Vector.target(insn, 'd', Vector.length(insn));
        Shuffle.emit(insn, List.of(d), List.of(Vector.source(insn, 'm', d.words())), bits, i -> i ^ (group / bits - 1));
    }

    /** VSWP, VTRN, VUZP and VZIP, in the order of field {@code k}. If both registers are one, its value is UNKNOWN. */
    private static void exchange(Insn insn) {
        int bits = Element.of(insn).bits();
        Vector d = Vector.target(insn, 'd', Vector.length(insn)).read(insn);
        Vector m = Vector.target(insn, 'm', d.words()).read(insn);
        List<Vector> both = List.of(d, m);
        int count = 32 * d.words() / bits;
        insn.undefinedIf(count == 2 && insn.field('k') >= 2);
        insn.toleratedIf(d.overlaps(m));
        switch (insn.field('k')) {
            case 0 -> Shuffle.emit(insn, both, both, bits, i -> i ^ count);
            case 1 -> Shuffle.emit(insn, both, both, bits, i -> i % 2 == i / count ? i : i ^ count ^ 1);
            case 2 -> unzip(insn, both, both, bits);
            default -> Shuffle.emit(insn, both, both, bits, i -> i % 2 * count + i / 2);
        }
    }

    /** It is shown in the largest elements that can say it. */
    private static void extract(Insn insn) {
        Vector d = Vector.target(insn, 'd', Vector.length(insn));
        int first = insn.field('i');
        insn.undefinedIf(first >= 4 * d.words());
        int bytes = Integer.lowestOneBit(first | 2 * d.words());
        insn.show("w", 8 * bytes);
        insn.show("i", first / bytes);
        List<Vector> sources = List.of(Vector.source(insn, 'n', d.words()), Vector.source(insn, 'm', d.words()));
        Shuffle.emit(insn, List.of(d), sources, 8, i -> first + i);
    }

    private static void duplicate(Insn insn) {
        int bytes = Integer.lowestOneBit(insn.field('i'));
        int index = insn.field('i') / (2 * bytes);
        insn.show("w", 8 * bytes);
        insn.show("i", index);
        Expr element = Vector.source(insn, 'm', 2).element(index, 8 * bytes, false);
        Vector.target(insn, 'd', Vector.length(insn)).fill(insn, 8 * bytes, element);
    }

    private static void lookUp(Insn insn) {
        Vector first = Vector.named(insn, 'n', 2);
        List<Vector> table = new ArrayList<>();
        for (int i = 0; i <= insn.field('l'); i++) {
            table.add(first.next(insn, i).read(insn));
        }
        insn.show("list", new RegisterList(table, ""));
        boolean keeps = insn.is('X');
        int size = 8 * table.size();
        Element type = new Element(8, false);
        Vector d = Vector.target(insn, 'd', 2);
        IntegerVector indices = new IntegerVector(Vector.source(insn, 'm', 2), type);
        IntegerVector.Lane function =
                (a, b, old, s) -> b < size ? s[first.slot() + (int) (b >> 2)] >> (8 * (int) b) : keeps ? old : 0;
        new IntegerVector(keeps ? d.read(insn) : d, type).compute(insn, function, indices, indices);
    }
}
