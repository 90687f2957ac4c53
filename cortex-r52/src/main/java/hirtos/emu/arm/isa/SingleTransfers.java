package hirtos.emu.arm.isa;

import static hirtos.emu.arm.isa.Rows.bits;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Access;
import java.util.Locale;
import java.util.function.Consumer;

/** Loads and stores of one register, or of a pair. Field {@code T} marks those with the rights of EL0. */
@SuppressWarnings("EnumOrdinal") // The constants are in the order of their opcodes.
final class SingleTransfers {
    /** In the order of their opcodes among the 16-bit encodings with a register offset. */
    private enum Kind {
        STR(4, "0 0"),
        STRH(2, "0 01"),
        STRB(1, "1 0"),
        LDRSB(1, "1 10"),
        LDR(4, "0 1"),
        LDRH(2, "1 01"),
        LDRB(1, "1 1"),
        LDRSH(2, "1 11");

        final int size;

        /** The A32 opcode: B and L or, for the halfword and signed forms, L and op2. */
        final String arm;

        Kind(int size, String arm) {
            this.size = size;
            this.arm = arm;
        }

        boolean loads() {
            return compareTo(LDRSB) >= 0;
        }

        boolean signed() {
            return this == LDRSB || this == LDRSH;
        }
    }

    private SingleTransfers() {}

    // spotless:off
    static void define(Rows rows) {
        for (Kind kind : Kind.values()) {
            String name = kind.name().toLowerCase(Locale.ROOT);
            Cost cost = kind.loads() ? Cost.LOAD : Cost.STORE;
            Consumer<Insn> meaning = insn -> transfer(insn, kind);
            rows.all(arm(kind, "PU", "W", "") + "|" + thumb(kind), name + "{c} {t}, {address}", cost, meaning);
            rows.a32(armIndexed(kind, "PU", "W", ""), name + "{c} {t}, {address}", cost, meaning);
            rows.all(arm(kind, "0U", "1", " P=0 T=1") + "|" + wide(kind, "0") + "nnnn tttt 1110 iiiiiiii n!=15 T=1", name + "t{c} {t}, {address}", cost, meaning);
            rows.a32(armIndexed(kind, "0U", "1", " P=0 T=1"), name + "t{c} {t}, {address}", cost, meaning);
        }
        rows.all("cccc 000PU1W0 nnnn tttt iiii 1101 iiii | 11101001U1W1 nnnn tttt uuuu iiiiiiii x=4 | 11101000U111 nnnn tttt uuuu iiiiiiii x=4 P=0", "ldrd{c} {t}, {second}, {address}", Cost.LOAD, insn -> pair(insn, true));
        rows.all("cccc 000PU1W0 nnnn tttt iiii 1111 iiii | 11101001U1W0 nnnn tttt uuuu iiiiiiii x=4 | 11101000U110 nnnn tttt uuuu iiiiiiii x=4 P=0", "strd{c} {t}, {second}, {address}", Cost.STORE, insn -> pair(insn, false));
        rows.a32("cccc 000PU0W0 nnnn tttt zzzz 1101 mmmm", "ldrd{c} {t}, {second}, {address}", Cost.LOAD, insn -> pair(insn, true));
        rows.a32("cccc 000PU0W0 nnnn tttt zzzz 1111 mmmm", "strd{c} {t}, {second}, {address}", Cost.STORE, insn -> pair(insn, false));
    }

    private static String arm(Kind kind, String pu, String w, String implied) {
        return kind.arm.length() == 3
                ? "cccc 010" + pu + kind.arm.charAt(0) + w + kind.arm.charAt(2) + " nnnn tttt iiiiiiiiiiii" + implied
                : "cccc 000" + pu + "1" + w + kind.arm.charAt(0) + " nnnn tttt iiii 1" + kind.arm.substring(2) + "1 iiii" + implied;
    }

    private static String armIndexed(Kind kind, String pu, String w, String implied) {
        return kind.arm.length() == 3
                ? "cccc 011" + pu + kind.arm.charAt(0) + w + kind.arm.charAt(2) + " nnnn tttt iiiii yy0 mmmm" + implied
                : "cccc 000" + pu + "0" + w + kind.arm.charAt(0) + " nnnn tttt zzzz 1" + kind.arm.substring(2) + "1 mmmm" + implied;
    }

    /** A narrow load into the PC is a preload hint, and every encoding with the PC as base is a literal. */
    private static String thumb(Kind kind) {
        String hint = kind.loads() && kind.size < 4 ? " t!=15" : "";
        String all = wide(kind, "1") + "nnnn tttt iiiiiiiiiiii n!=15" + hint
                + "|" + wide(kind, "0") + "nnnn tttt 1PU1 iiiiiiii n!=15 W=1"
                + "|" + wide(kind, "0") + "nnnn tttt 1100 iiiiiiii n!=15 U=0" + hint
                + "|" + wide(kind, "0") + "nnnn tttt 000000 ii mmmm n!=15" + hint
                + "| 0101" + bits(kind.ordinal(), 3) + "mmm nnn ttt";
        String load = kind.loads() ? "1" : "0";
        if (kind.loads()) {
            all += "|" + wide(kind, "U") + "1111 tttt iiiiiiiiiiii n=15" + hint;
        }
        if (!kind.signed()) {
            all += "|" + (kind.size == 4 ? "0110" : kind.size == 1 ? "0111" : "1000") + load + "iiiii nnn ttt x=" + kind.size;
        }
        if (kind.size == 4) {
            all += "| 1001" + load + "ttt iiiiiiii n=13 x=4" + (kind.loads() ? "| 01001 ttt iiiiiiii n=15 x=4" : "");
        }
        return all;
    }

    private static String wide(Kind kind, String bit23) {
        return "1111100" + (kind.signed() ? "1" : "0") + bit23 + bits(kind.size / 2, 2) + (kind.loads() ? "1 " : "0 ");
    }
    // spotless:on

    private static void transfer(Insn insn, Kind kind) {
        boolean pc = insn.field('t') == Slots.PC;
        insn.unpredictableIf(pc && (kind.size < 4 || (kind.loads() ? insn.is('T') : insn.isThumb())));
        Address address = Address.of(insn);
        boolean clash = address.updated() != null && insn.field('n') == insn.field('t');
        insn.unpredictableIf(clash && pc);
        insn.toleratedIf(clash);
        if (address.updated() == null && !pc) {
            insn.describeTransfer(kind.size, kind.signed(), false);
        }
        if (insn.checksAlignment()) {
            insn.requireAligned(address.accessed(), kind.size, kind.loads() ? Access.READ : Access.WRITE);
        }
        if (!kind.loads()) {
            store(insn, kind, address.accessed());
            address.writeBack(insn, false);
            return;
        }
        Expr.Slot loaded = pc ? insn.ir().temporary() : insn.target('t');
        load(insn, kind, address.accessed(), loaded);
        address.writeBack(insn, clash);
        if (pc) {
            boolean pops = insn.field('n') == Slots.SP && address.updated() != null;
            insn.jump(pops ? Stmt.Jump.Kind.RETURN : Stmt.Jump.Kind.BRANCH, loaded);
        }
    }

    private static void load(Insn insn, Kind kind, Expr address, Expr.Slot into) {
        if (!insn.is('T')) {
            insn.load(into, address, kind.size, kind.signed());
            return;
        }
        Expr.Slot raw = insn.ir().temporary();
        insn.countAccess(address);
        insn.system((core, slots) -> {
            long value = core.loadUnprivileged(address.evaluate(slots), kind.size);
            slots[raw.index()] = (int) value;
            return value == Cpu.TRAPPED ? Effect.Flow.TRAPPED : Effect.Flow.NEXT;
        });
        insn.ir().set(into, insn.inMemoryOrder(raw, kind.size).field(0, 8 * kind.size, kind.signed()));
    }

    private static void store(Insn insn, Kind kind, Expr address) {
        Expr value = insn.dataToStore(insn.field('t'));
        if (!insn.is('T')) {
            insn.store(address, kind.size, value);
            return;
        }
        Expr data = insn.inMemoryOrder(value, kind.size);
        insn.countAccess(address);
        insn.system((core, slots) -> core.storeUnprivileged(address.evaluate(slots), kind.size, data.evaluate(slots))
                ? Effect.Flow.NEXT
                : Effect.Flow.TRAPPED);
    }

    /** The second register of a pair, which is shown as {@code {second}}. In A32 it follows an even first one. */
    static int second(Insn insn, boolean loads) {
        int first = insn.field('t');
        int second = insn.has('u') ? insn.field('u') : first + 1;
        insn.unpredictableIf(first == Slots.PC || second == Slots.PC || (loads && first == second));
        insn.unpredictableIf(!insn.has('u') && first % 2 != 0);
        insn.show("second", Slots.nameOf(second));
        return second;
    }

    private static void pair(Insn insn, boolean loads) {
        int first = insn.field('t');
        int second = second(insn, loads);
        insn.unpredictableIf(!insn.isThumb() && !insn.is('P') && insn.is('W'));
        insn.unpredictableIf(insn.isThumb() && !loads && insn.field('n') == Slots.PC);
        Address address = Address.of(insn);
        boolean clash = address.updated() != null && (insn.field('n') == first || insn.field('n') == second);
        insn.toleratedIf(clash || (loads && insn.has('m') && (insn.field('m') == first || insn.field('m') == second)));
        Expr at = address.accessed().base() instanceof Expr.Slot
                ? address.accessed()
                : insn.ir().let(address.accessed());
        insn.requireAligned(at, 4, loads ? Access.READ : Access.WRITE);
        if (loads) {
            Expr.Slot low = insn.ir().temporary();
            insn.load(low, at, 4, false);
            insn.load(insn.target(second), at.plus(4), 4, false);
            insn.set('t', low);
        } else {
            insn.store(at, 4, insn.dataToStore(first));
            insn.store(at.plus(4), 4, insn.dataToStore(second));
        }
        address.writeBack(insn, loads && clash);
    }
}
