package hirtos.emu.arm.isa;

import hirtos.emu.core.Hex;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Access;

/** Branches, calls and IT. */
final class Branches {
    private Branches() {}

    // spotless:off
    static void define(Rows rows) {
        Cost cost = Cost.BRANCH;
        rows.a32("cccc 101L iiiiiiiiiiiiiiiiiiiiiiii", "b{L?l}{c} {target}", cost, insn -> direct(insn, insn.pcValue() + 4 * insn.signedField('i')));
        rows.a32("1111 101H iiiiiiiiiiiiiiiiiiiiiiii L=1", "blx {target}", cost, insn -> direct(insn, insn.pcValue() + 4 * insn.signedField('i') + 2 * insn.field('H') + 1));
        rows.t32("1101 cccc iiiiiiii c!=14 c!=15", "b{c} {target}", cost, insn -> conditional(insn, insn.signedField('i')));
        rows.t32("11110 S cccc iiiiii 10J0K iiiiiiiiiii c!=14 c!=15", "b{c} {target}", cost, insn -> conditional(insn, insn.signedField('S') << 19 | insn.field('K') << 18 | insn.field('J') << 17 | insn.field('i')));
        rows.t32("11100 iiiiiiiiiii", "b{c} {target}", cost, insn -> direct(insn, insn.pcValue() + 2 * insn.signedField('i') + 1));
        rows.t32("11110 S iiiiiiiiii 1LJ1K iiiiiiiiiii", "b{L?l}{c} {target}", cost, insn -> direct(insn, insn.pcValue() + farOffset(insn) + 1));
        rows.t32("11110 S iiiiiiiiii 11J0K iiiiiiiiiii L=1", "blx{c} {target}", cost, Branches::callArm);
        rows.all("cccc 00010010 oooooooooooo 00L1 mmmm | 01000111 L mmmm zzz", "b{L?l}x{c} {m}", cost, Branches::indirect);
        rows.all("cccc 00010010 oooooooooooo 0010 mmmm J=1 | 111100111100 mmmm 10z0 oooo zzzzzzzz J=1", "bxj{c} {m}", cost, Branches::indirect);
        rows.t32("1011 N0i1 iiiii nnn", "cb{N?n}z {n}, {target}", cost, Branches::ifZero);
        rows.t32("111010001101 nnnn oooo zzzz 000H mmmm", "tb{H?h:b}{c} [{n}, {m}{H?, lsl #1}]", Cost.LOAD, Branches::table);
        rows.t32("10111111 ffff kkkk k!=0", "it{pattern} {first}", Cost.COMPARE, Branches::ifThen);
    }
    // spotless:on

    /** {@code target} has bit 0 set for T32. */
    private static void direct(Insn insn, int target) {
        insn.show("target", Hex.of(target & ~1));
        jump(insn, Expr.of(target), Stmt.Jump.Kind.BRANCH);
    }

    private static void jump(Insn insn, Expr target, Stmt.Jump.Kind unlessLinking) {
        if (insn.is('L')) {
            insn.ir().set(insn.target(Slots.LR), Expr.of(insn.returnAddress()));
        }
        insn.jump(insn.is('L') ? Stmt.Jump.Kind.CALL : unlessLinking, target);
    }

    private static void conditional(Insn insn, int halfwords) {
        insn.unpredictableIf(insn.inItBlock());
        direct(insn, insn.pcValue() + 2 * halfwords + 1);
    }

    private static int farOffset(Insn insn) {
        int inverted = insn.field('S') ^ 1;
        int high = (insn.field('J') ^ inverted) << 1 | (insn.field('K') ^ inverted);
        return insn.signedField('S') << 24 | high << 22 | insn.field('i') << 1;
    }

    private static void callArm(Insn insn) {
        insn.undefinedIf(insn.field('i') % 2 != 0);
        direct(insn, (insn.pcValue() & ~3) + farOffset(insn));
    }

    /** A target that ends in binary 10 is kept, and the fetch from it takes a PC alignment fault. */
    private static void indirect(Insn insn) {
        int register = insn.field('m');
        Expr target = insn.is('L') || insn.is('J') ? insn.ir().let(insn.get('m')) : insn.register(register);
        jump(insn, target, register == Slots.LR ? Stmt.Jump.Kind.RETURN : Stmt.Jump.Kind.BRANCH);
    }

    private static void ifZero(Insn insn) {
        insn.unpredictableIf(insn.inItBlock());
        insn.ir().onlyIf(insn.get('n').apply(insn.is('N') ? Op.NOT_EQUAL : Op.EQUAL, 0));
        direct(insn, insn.pcValue() + 2 * insn.field('i') + 1);
    }

    private static void table(Insn insn) {
        Expr address = insn.register(insn.field('n')).plus(insn.get('m').shiftLeft(insn.field('H')));
        int size = 1 + insn.field('H');
        if (insn.checksAlignment()) {
            insn.requireAligned(address, size, Access.READ);
        }
        Expr.Slot halfwords = insn.ir().temporary();
        insn.load(halfwords, address, size, false);
        insn.jump(Stmt.Jump.Kind.BRANCH, halfwords.shiftLeft(1).plus(insn.pcValue() + 1));
    }

    /** It only sets the context that the next instructions are decoded in. Condition 1111 there means "always". */
    private static void ifThen(Insn insn) {
        int first = insn.field('f');
        int mask = insn.field('k');
        insn.unpredictableIf(insn.inItBlock());
        insn.toleratedIf(first > Flags.ALWAYS || (first == Flags.ALWAYS && Integer.bitCount(mask) != 1));
        StringBuilder pattern = new StringBuilder();
        for (int bit = 3; bit > Integer.numberOfTrailingZeros(mask); bit--) {
            pattern.append((mask >> bit & 1) == (first & 1) ? 't' : 'e');
        }
        insn.show("pattern", pattern);
        insn.show("first", first < Flags.ALWAYS ? Flags.nameOf(first) : "al");
        insn.usage().nextContext = first << 4 | mask;
    }
}
