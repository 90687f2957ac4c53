package hirtos.emu.arm.isa;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Op;
import java.util.List;

/**
 * How N, Z, C and V are kept, so that setting them costs little and a comparison's condition folds into the comparison.
 * N is the sign of one slot, and Z is set when another is zero. A third holds the borrows out of each bit of a
 * subtraction: C is clear when bit 31 is set, and V is set when bits 31 and 30 differ.
 */
public final class Flags {
    static final Expr.Slot SIGN = new Expr.Slot(Expr.Slot.FIRST_FLAG);
    static final Expr.Slot NON_ZERO = new Expr.Slot(Expr.Slot.FIRST_FLAG + 1);
    static final Expr.Slot BORROWS = new Expr.Slot(Expr.Slot.FIRST_FLAG + 2);

    /** The bits of the program status that {@link #status} covers: N, Z, C, V, Q and GE. */
    public static final int APSR = 0xF80F_0000;

    public static final int ALWAYS = 14;

    private static final List<String> CONDITIONS =
            List.of("eq", "ne", "hs", "lo", "mi", "pl", "vs", "vc", "hi", "ls", "ge", "lt", "gt", "le", "", "");

    private Flags() {}

    /** The APSR of a core with these slots. */
    public static int status(int[] slots) {
        int borrows = slots[BORROWS.index()];
        int ge = ((slots[Slots.GE.index()] & 0x0804_0201) * 0x0101_0101) >>> 24;
        return (slots[SIGN.index()] & 1 << 31)
                | (slots[NON_ZERO.index()] == 0 ? 1 << 30 : 0)
                | (~borrows >>> 31) << 29
                | ((borrows ^ borrows << 1) >>> 31) << 28
                | slots[Slots.Q.index()] << 27
                | ge << 16;
    }

    /** The same, as an instruction reads it. */
    static Expr status() {
        Expr ge = Slots.GE.and(0x0804_0201).apply(Op.MULTIPLY, 0x0101_0101).shiftRight(24);
        return SIGN.and(1 << 31)
                .or(NON_ZERO.apply(Op.EQUAL, 0).shiftLeft(30))
                .or(carry().shiftLeft(29))
                .or(BORROWS.xor(BORROWS.shiftLeft(1)).shiftRight(31).shiftLeft(28))
                .or(Slots.Q.shiftLeft(27))
                .or(ge.shiftLeft(16));
    }

    /** Takes the {@link #APSR} bits of {@code status}. */
    public static void setStatus(int[] slots, int status) {
        slots[SIGN.index()] = status & 1 << 31;
        slots[NON_ZERO.index()] = ~status & 1 << 30;
        slots[BORROWS.index()] = Formula.FROM_STATUS.apply(status, 0);
        slots[Slots.Q.index()] = status >>> 27 & 1;
        slots[Slots.GE.index()] = ((status >>> 16 & 15) * 0x0020_4081 & 0x0101_0101) * 0xFF;
    }

    /** Sets N, Z, C and V from the top four bits of {@code status}. */
    public static void setConditions(Insn insn, Expr status) {
        insn.setFlag(SIGN, status);
        insn.setFlag(NON_ZERO, status.not().and(1 << 30));
        insn.setFlag(BORROWS, Formula.FROM_STATUS.of(status, Expr.of(0)));
    }

    /** 1 if the condition with this number holds, and otherwise 0. */
    public static Expr holds(int condition) {
        Expr nonZero = NON_ZERO.apply(Op.NOT_EQUAL, 0);
        Expr atLeast = Formula.AT_LEAST.of(SIGN, BORROWS);
        Expr test = switch (condition >> 1) {
            case 0 -> NON_ZERO.apply(Op.EQUAL, 0);
            case 1 -> carry();
            case 2 -> SIGN.apply(Op.LESS, 0);
            case 3 -> BORROWS.xor(BORROWS.shiftLeft(1)).apply(Op.LESS, 0);
            case 4 -> carry().and(nonZero);
            case 5 -> atLeast;
            case 6 -> atLeast.and(nonZero);
            default -> Expr.of(1);
        };
        return (condition & 1) == 0 || condition >= ALWAYS ? test : test.apply(Op.EQUAL, 0);
    }

    /** A condition's suffix, which is empty for "always". */
    public static String nameOf(int condition) {
        return CONDITIONS.get(condition);
    }

    static Expr carry() {
        return Formula.CARRY.of(BORROWS, Expr.of(0));
    }

    static Expr withCarry(Expr bit) {
        return Formula.WITH_CARRY.of(BORROWS, bit);
    }

    static Expr ofSubtraction(Expr a, Expr b) {
        if (b instanceof Expr.Const constant) {
            int top = constant.value() >> 30;
            if (constant.value() == 0) {
                return b;
            } else if (top == 0 || top == -1) {
                return (top == 0 ? Formula.MINUS_SMALL : Formula.MINUS_SMALL_NEGATIVE).of(a, b);
            }
        }
        return Formula.MINUS.of(a, b);
    }

    static Expr ofAddition(Expr a, Expr b) {
        return b instanceof Expr.Const constant && constant.value() << 1 != 0
                ? ofSubtraction(a, Expr.of(-constant.value()))
                : Formula.PLUS.of(a, b);
    }

    /** For {@code sum}, which is {@code a + b} and any carry in. */
    static Expr ofSum(Expr a, Expr b, Expr sum) {
        return a.not().xor(a.xor(b).and(a.xor(sum).not()));
    }
}
