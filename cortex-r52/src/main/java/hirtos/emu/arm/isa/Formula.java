package hirtos.emu.arm.isa;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Helper;
import hirtos.emu.core.ir.Op;
import java.util.Optional;

/** The arithmetic of {@link Flags}, as helpers that fold once the translator knows what a flag was set from. */
enum Formula implements Helper {
    /** The borrows of {@code a - b}. The next two are shorter, and right in the two bits that count. */
    MINUS,
    MINUS_SMALL,
    MINUS_SMALL_NEGATIVE,
    PLUS,

    /** Borrows {@code a} with C replaced by the bit {@code b}. */
    WITH_CARRY,

    /** Borrows for the C and V of a program status. */
    FROM_STATUS,

    /** C, from borrows. */
    CARRY,

    /** Whether N equals V, from the sign and the borrows. */
    AT_LEAST;

    @Override
    public int apply(int a, int b) {
        return switch (this) {
            case MINUS -> a ^ ((a ^ b) | (a ^ (a - b)));
            case MINUS_SMALL -> ~a & (a - b);
            case MINUS_SMALL_NEGATIVE -> ~a | (a - b);
            case PLUS -> ~a ^ ((a ^ b) & ~(a ^ (a + b)));
            case WITH_CARRY -> (((a ^ (a >>> 1)) & (1 << 30)) ^ (b - 1));
            case FROM_STATUS -> ((a << 2) & (1 << 30)) ^ ~((a << 2) >> 31);
            case CARRY -> ~a >>> 31;
            case AT_LEAST -> ~(a ^ b ^ (b << 1)) >>> 31;
        };
    }

    @Override
    public Optional<Expr> spelledOut(Expr a, Expr b) {
        return Optional.of(
                switch (this) {
                    case MINUS -> a.xor(a.xor(b).or(a.xor(a.minus(b))));
                    case MINUS_SMALL -> a.not().and(a.minus(b));
                    case MINUS_SMALL_NEGATIVE -> a.not().or(a.minus(b));
                    case PLUS -> Flags.ofSum(a, b, a.plus(b));
                    case WITH_CARRY -> a.xor(a.shiftRight(1)).and(1 << 30).xor(b.plus(-1));
                    case FROM_STATUS ->
                        a.shiftLeft(2).and(1 << 30).xor(a.field(29, 1, true).not());
                    case CARRY -> a.not().shiftRight(31);
                    case AT_LEAST -> a.xor(b).xor(b.shiftLeft(1)).not().shiftRight(31);
                });
    }

    @Override
    public Expr of(Expr a, Expr b) {
        if (this == AT_LEAST && b instanceof Expr.Const borrows) {
            return a.apply(apply(0, borrows.value()) == 1 ? Op.AT_LEAST : Op.LESS, 0);
        }
        if (this == AT_LEAST && b instanceof Expr.Call set && subtracts(set)) {
            return a.equals(set.left().minus(set.right())) ? set.left().apply(Op.AT_LEAST, set.right()) : call(a, b);
        }
        if (this == CARRY && a instanceof Expr.Call set) {
            if (subtracts(set)) {
                return set.left().apply(Op.AT_LEAST_UNSIGNED, set.right());
            } else if (set.helper() == PLUS) {
                return set.left().plus(set.right()).apply(Op.LESS_UNSIGNED, set.right());
            } else if (set.helper() == WITH_CARRY) {
                return set.right();
            }
        }
        return call(this == WITH_CARRY && a instanceof Expr.Call set && set.helper() == WITH_CARRY ? set.left() : a, b);
    }

    private Expr call(Expr a, Expr b) {
        return Helper.super.of(a, b);
    }

    private static boolean subtracts(Expr.Call call) {
        return call.helper() == MINUS || call.helper() == MINUS_SMALL || call.helper() == MINUS_SMALL_NEGATIVE;
    }
}
