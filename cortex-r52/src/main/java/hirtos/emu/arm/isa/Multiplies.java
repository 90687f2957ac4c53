package hirtos.emu.arm.isa;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Intrinsic;
import hirtos.emu.core.ir.Ir;
import hirtos.emu.core.ir.Op;

/** Multiplication and division. Field {@code a}, or {@code A} for a long result, says that there is an accumulator. */
final class Multiplies {
    /** A 64-bit value. */
    private record Wide(Expr low, Expr high) {
        static Wide of(Insn insn, Expr signed) {
            Expr low = insn.ir().let(signed);
            return new Wide(low, low.shiftRightSigned(31));
        }

        Wide plus(Insn insn, Wide other) {
            Expr sum = insn.ir().let(low.plus(other.low));
            return new Wide(sum, high.plus(other.high).plus(sum.apply(Op.LESS_UNSIGNED, low)));
        }
    }

    private Multiplies() {}

    // spotless:off
    static void define(Rows rows) {
        Cost cost = Cost.MULTIPLY;
        rows.all("cccc 0000000S dddd zzzz mmmm 1001 nnnn | 111110110000 nnnn 1111 dddd 0000 mmmm | 010000 1101 nnn ddd m=d S=2", "mul{S}{c} {d}, {n}, {m}", cost, Multiplies::multiply);
        rows.all("cccc 0000001S dddd aaaa mmmm 1001 nnnn | 111110110000 nnnn aaaa dddd 0000 mmmm", "mla{S}{c} {d}, {n}, {m}, {a}", cost, Multiplies::multiply);
        rows.all("cccc 00000110 dddd aaaa mmmm 1001 nnnn | 111110110000 nnnn aaaa dddd 0001 mmmm", "mls{c} {d}, {n}, {m}, {a}", cost, insn -> insn.set('d', insn.get('a').minus(product(insn))));
        rows.all("cccc 0000100S hhhh llll mmmm 1001 nnnn | 111110111010 nnnn llll hhhh 0000 mmmm", "umull{S}{c} {l}, {h}, {n}, {m}", cost, Multiplies::unsignedLong);
        rows.all("cccc 0000101S hhhh llll mmmm 1001 nnnn A=1 | 111110111110 nnnn llll hhhh 0000 mmmm A=1", "umlal{S}{c} {l}, {h}, {n}, {m}", cost, Multiplies::unsignedLong);
        rows.all("cccc 0000110S hhhh llll mmmm 1001 nnnn | 111110111000 nnnn llll hhhh 0000 mmmm", "smull{S}{c} {l}, {h}, {n}, {m}", cost, Multiplies::signedLong);
        rows.all("cccc 0000111S hhhh llll mmmm 1001 nnnn A=1 | 111110111100 nnnn llll hhhh 0000 mmmm A=1", "smlal{S}{c} {l}, {h}, {n}, {m}", cost, Multiplies::signedLong);
        rows.all("cccc 00000100 hhhh llll mmmm 1001 nnnn | 111110111110 nnnn llll hhhh 0110 mmmm", "umaal{c} {l}, {h}, {n}, {m}", cost, Multiplies::addingBoth);
        rows.all("cccc 00010110 dddd zzzz mmmm 1MN0 nnnn | 111110110001 nnnn 1111 dddd 00NM mmmm", "smul{N?t:b}{M?t:b}{c} {d}, {n}, {m}", cost, Multiplies::halves);
        rows.all("cccc 00010000 dddd aaaa mmmm 1MN0 nnnn | 111110110001 nnnn aaaa dddd 00NM mmmm", "smla{N?t:b}{M?t:b}{c} {d}, {n}, {m}, {a}", cost, Multiplies::halves);
        rows.all("cccc 00010100 hhhh llll mmmm 1MN0 nnnn A=1 | 111110111100 nnnn llll hhhh 10NM mmmm A=1", "smlal{N?t:b}{M?t:b}{c} {l}, {h}, {n}, {m}", cost, Multiplies::halves);
        rows.all("cccc 00010010 dddd zzzz mmmm 1M10 nnnn | 111110110011 nnnn 1111 dddd 000M mmmm", "smulw{M?t:b}{c} {d}, {n}, {m}", cost, Multiplies::wordByHalf);
        rows.all("cccc 00010010 dddd aaaa mmmm 1M00 nnnn | 111110110011 nnnn aaaa dddd 000M mmmm", "smlaw{M?t:b}{c} {d}, {n}, {m}, {a}", cost, Multiplies::wordByHalf);
        rows.all("cccc 01110000 dddd 1111 mmmm 0DM1 nnnn | 111110110010 nnnn 1111 dddd 000M mmmm | 111110110100 nnnn 1111 dddd 000M mmmm D=1", "smu{D?s:a}d{M?x}{c} {d}, {n}, {m}", cost, Multiplies::dual);
        rows.all("cccc 01110000 dddd aaaa mmmm 0DM1 nnnn | 111110110010 nnnn aaaa dddd 000M mmmm | 111110110100 nnnn aaaa dddd 000M mmmm D=1", "sml{D?s:a}d{M?x}{c} {d}, {n}, {m}, {a}", cost, Multiplies::dual);
        rows.all("cccc 01110100 hhhh llll mmmm 0DM1 nnnn A=1 | 11111011110D nnnn llll hhhh 110M mmmm A=1", "sml{D?s:a}ld{M?x}{c} {l}, {h}, {n}, {m}", cost, Multiplies::dual);
        rows.all("cccc 01110101 dddd 1111 mmmm 00R1 nnnn | 111110110101 nnnn 1111 dddd 000R mmmm", "smmul{R?r}{c} {d}, {n}, {m}", cost, Multiplies::topWord);
        rows.all("cccc 01110101 dddd aaaa mmmm 00R1 nnnn | 111110110101 nnnn aaaa dddd 000R mmmm", "smmla{R?r}{c} {d}, {n}, {m}, {a}", cost, Multiplies::topWord);
        rows.all("cccc 01110101 dddd aaaa mmmm 11R1 nnnn | 111110110110 nnnn aaaa dddd 000R mmmm", "smmls{R?r}{c} {d}, {n}, {m}, {a}", cost, Multiplies::topWordSubtracted);
        rows.all("cccc 011100U1 dddd oooo mmmm 0001 nnnn | 1111101110U1 nnnn oooo dddd 1111 mmmm", "{U?u:s}div{c} {d}, {n}, {m}", Cost.DIVIDE, Multiplies::divide);
    }
    // spotless:on

    private static Expr product(Insn insn) {
        return insn.get('n').apply(Op.MULTIPLY, insn.get('m'));
    }

    private static Wide product(Insn insn, Op high) {
        return new Wide(insn.ir().let(product(insn)), insn.get('n').apply(high, insn.get('m')));
    }

    private static Expr half(Insn insn, char register, boolean top) {
        return insn.get(register).field(top ? 16 : 0, 16, true);
    }

    private static void multiply(Insn insn) {
        insn.set('d', insn.has('a') ? product(insn).plus(insn.get('a')) : product(insn));
        if (insn.setsFlags()) {
            insn.setFlag(Flags.SIGN, insn.target('d'));
            insn.setFlag(Flags.NON_ZERO, insn.target('d'));
        }
    }

    private static void unsignedLong(Insn insn) {
        setLong(insn, product(insn, Op.MULTIPLY_HIGH_UNSIGNED));
    }

    private static void signedLong(Insn insn) {
        setLong(insn, product(insn, Op.MULTIPLY_HIGH));
    }

    private static void addingBoth(Insn insn) {
        Wide sum = product(insn, Op.MULTIPLY_HIGH_UNSIGNED).plus(insn, new Wide(insn.get('l'), Expr.of(0)));
        setLong(insn, sum.plus(insn, new Wide(insn.get('h'), Expr.of(0))));
    }

    private static void halves(Insn insn) {
        Expr product = half(insn, 'n', insn.is('N')).apply(Op.MULTIPLY, half(insn, 'm', insn.is('M')));
        if (insn.is('A')) {
            setLong(insn, Wide.of(insn, product));
        } else {
            accumulate(insn, product, Expr.of(0));
        }
    }

    private static void wordByHalf(Insn insn) {
        Expr scaled = half(insn, 'm', insn.is('M')).shiftLeft(16);
        accumulate(insn, insn.get('n').apply(Op.MULTIPLY_HIGH, scaled), Expr.of(0));
    }

    /** The difference of two products cannot overflow. */
    private static void dual(Insn insn) {
        Ir ir = insn.ir();
        Expr bottom = ir.let(half(insn, 'n', false).apply(Op.MULTIPLY, half(insn, 'm', insn.is('M'))));
        Expr product = half(insn, 'n', true).apply(Op.MULTIPLY, half(insn, 'm', !insn.is('M')));
        Expr top = ir.let(insn.is('D') ? Expr.of(0).minus(product) : product);
        if (insn.is('A')) {
            setLong(insn, Wide.of(insn, bottom).plus(insn, Wide.of(insn, top)));
        } else {
            accumulate(insn, bottom.plus(top), insn.is('D') ? Expr.of(0) : overflow(bottom, top));
        }
    }

    private static void topWord(Insn insn) {
        Wide product = product(insn, Op.MULTIPLY_HIGH);
        Expr rounded = insn.is('R') ? product.high.plus(product.low.shiftRight(31)) : product.high;
        insn.set('d', insn.has('a') ? rounded.plus(insn.get('a')) : rounded);
    }

    private static void topWordSubtracted(Insn insn) {
        Wide product = product(insn, Op.MULTIPLY_HIGH);
        Expr borrow = Expr.of(insn.field('R') << 31).apply(Op.LESS_UNSIGNED, product.low);
        insn.set('d', insn.get('a').minus(product.high).minus(borrow));
    }

    /** Armv8-R has no trap for division by zero. */
    private static void divide(Insn insn) {
        Intrinsic quotient = insn.is('U') ? Intrinsic.DIVIDE_UNSIGNED : Intrinsic.DIVIDE;
        insn.set('d', quotient.of(insn.get('n'), insn.get('m')));
    }

    /** A second overflow undoes the first, since the sum is defined at full precision. */
    private static void accumulate(Insn insn, Expr value, Expr overflowed) {
        Expr kept = insn.ir().let(value);
        Expr saturates = insn.has('a') ? overflowed.xor(overflow(kept, insn.get('a'))) : overflowed;
        if (!(saturates instanceof Expr.Const)) {
            insn.ir().set(Slots.Q, Slots.Q.or(saturates));
        }
        insn.set('d', insn.has('a') ? kept.plus(insn.get('a')) : kept);
    }

    private static Expr overflow(Expr a, Expr b) {
        return a.xor(a.plus(b)).and(b.xor(a.plus(b))).shiftRight(31);
    }

    private static void setLong(Insn insn, Wide value) {
        insn.unpredictableIf(insn.field('l') == insn.field('h'));
        Wide result = insn.is('A') ? value.plus(insn, new Wide(insn.get('l'), insn.get('h'))) : value;
        insn.set('h', result.high);
        insn.set('l', result.low);
        if (insn.setsFlags()) {
            insn.setFlag(Flags.SIGN, insn.target('h'));
            insn.setFlag(Flags.NON_ZERO, insn.target('h').or(insn.target('l')));
        }
    }
}
