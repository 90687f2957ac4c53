package hirtos.emu.arm.simd;

import hirtos.emu.arm.fp.Fpscr;
import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Flags;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.arm.isa.Usage;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.memory.Access;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Whole registers to and from memory, and moves to and from the core's registers. Field {@code L} is set for a read. */
final class FloatTransfers {
    private static final Map<Integer, String> CONTROLS =
            Map.of(0, "fpsid", 5, "mvfr2", 6, "mvfr1", 7, "mvfr0", 8, "fpexc");

    private FloatTransfers() {}

    // spotless:off
    static void define(VectorRows rows) {
        Consumer<Insn> single = FloatTransfers::single;
        rows.scalar("cccc 1101 UD01 nnnn dddd 101s iiiiiiii L=1", "vldr{c} {d}, [{n}{sign}{i}]", Cost.FLOAT_LOAD, single);
        rows.scalar("cccc 1101 UD00 nnnn dddd 101s iiiiiiii", "vstr{c} {d}, [{n}{sign}{i}]", Cost.STORE, single);
        Consumer<Insn> multiple = FloatTransfers::multiple;
        rows.scalar("cccc 1100 1DW1 nnnn dddd 101s iiiiiiii L=1 U=1", "{f}ldmia{x}{c} {n}{W?!}, {list}", Cost.FLOAT_LOAD, multiple);
        rows.scalar("cccc 1101 0D11 nnnn dddd 101s iiiiiiii L=1 W=1", "{f}ldmdb{x}{c} {n}!, {list}", Cost.FLOAT_LOAD, multiple);
        rows.scalar("cccc 1100 1DW0 nnnn dddd 101s iiiiiiii U=1", "{f}stmia{x}{c} {n}{W?!}, {list}", Cost.STORE, multiple);
        rows.scalar("cccc 1101 0D10 nnnn dddd 101s iiiiiiii W=1", "{f}stmdb{x}{c} {n}!, {list}", Cost.STORE, multiple);
        rows.scalar("cccc 1100 1D11 1101 dddd 101s iiiiiiii L=1 U=1 W=1 n=13", "{stack}{c} {base}{list}", Cost.FLOAT_LOAD, multiple);
        rows.scalar("cccc 1101 0D10 1101 dddd 101s iiiiiiii W=1 n=13", "{stack}{c} {base}{list}", Cost.STORE, multiple);
        Consumer<Insn> word = FloatTransfers::word;
        rows.scalar("cccc 1110 0000 nnnn tttt 1010 Nzz1 zzzz", "vmov{c} {n}, {t}", Cost.FLOAT_MOVE, word);
        rows.scalar("cccc 1110 0001 nnnn tttt 1010 Nzz1 zzzz L=1", "vmov{c} {t}, {n}", Cost.FLOAT_MOVE, word);
        Consumer<Insn> pair = FloatTransfers::pair;
        rows.scalar("cccc 1100 0100 uuuu tttt 101s 00M1 mmmm", "vmov{c} {m}{s?:, }{next}, {t}, {u}", Cost.FLOAT_MOVE, pair);
        rows.scalar("cccc 1100 0101 uuuu tttt 101s 00M1 mmmm L=1", "vmov{c} {t}, {u}, {m}{s?:, }{next}", Cost.FLOAT_MOVE, pair);
        Consumer<Insn> element = FloatTransfers::element;
        rows.scalar("cccc 1110 00x0 nnnn tttt 1011 N001 zzzz w=32", "vmov{c}.32 {n}[{#x}], {t}", Cost.FLOAT_MOVE, element);
        rows.vector("cccc 1110 00x0 nnnn tttt 1011 Nx11 zzzz w=16", "vmov{c}.16 {n}[{#x}], {t}", Cost.FLOAT_MOVE, element);
        rows.vector("cccc 1110 01x0 nnnn tttt 1011 Nxx1 zzzz w=8", "vmov{c}.8 {n}[{#x}], {t}", Cost.FLOAT_MOVE, element);
        rows.scalar("cccc 1110 00x1 nnnn tttt 1011 N001 zzzz w=32 L=1", "vmov{c}.32 {t}, {n}[{#x}]", Cost.FLOAT_MOVE, element);
        rows.vector("cccc 1110 U0x1 nnnn tttt 1011 Nx11 zzzz w=16 L=1", "vmov{c}.{U?u:s}16 {t}, {n}[{#x}]", Cost.FLOAT_MOVE, element);
        rows.vector("cccc 1110 U1x1 nnnn tttt 1011 Nxx1 zzzz w=8 L=1", "vmov{c}.{U?u:s}8 {t}, {n}[{#x}]", Cost.FLOAT_MOVE, element);
        rows.vector("cccc 1110 1eQ0 dddd tttt 1011 D0e1 zzzz e!=3", "vdup{c}.{e} {d}, {t}", Cost.FLOAT_MOVE, FloatTransfers::duplicate);
        rows.scalar("cccc 1110 1111 0001 tttt 1010 zzz1 zzzz", "vmrs{c} {t}, fpscr", Cost.FLOAT_MOVE, FloatTransfers::readStatus);
        rows.scalar("cccc 1110 1110 0001 tttt 1010 zzz1 zzzz", "vmsr{c} fpscr, {t}", Cost.SYSTEM, FloatTransfers::writeStatus);
        Consumer<Insn> control = FloatTransfers::control;
        rows.system("cccc 1110 1111 rrrr tttt 1010 zzz1 zzzz L=1 r!=1", "vmrs{c} {t}, {r}", control);
        rows.system("cccc 1110 1110 rrrr tttt 1010 zzz1 zzzz r!=1", "vmsr{c} {r}, {t}", control);
    }
    // spotless:on

    private static void single(Insn insn) {
        insn.unpredictableIf(insn.field('n') == Slots.PC && insn.isThumb() && !insn.is('L'));
        int offset = 4 * insn.field('i');
        boolean isShown = offset != 0 || !insn.is('U');
        insn.show("sign", !isShown ? "" : insn.is('U') ? ", #" : ", #-");
        insn.show("i", isShown ? offset : "");
        Vector d = Vector.named(insn, 'd', 1 + insn.field('s'));
        transfer(insn, List.of(d), insn.base('n').plus(insn.is('U') ? offset : -offset));
    }

    /** An odd count of words for D registers is the deprecated FLDMX or FSTMX, which skips the last. */
    private static void multiple(Insn insn) {
        Vector first = Vector.named(insn, 'd', 1 + insn.field('s'));
        int words = insn.field('i');
        int count = words / first.words();
        boolean padded = words % first.words() != 0;
        insn.unpredictableIf(count == 0 || count * first.words() > 32);
        insn.unpredictableIf(padded && first.slot() - Slots.VECTORS + 2 * count > 32);
        insn.unpredictableIf(insn.field('n') == Slots.PC && insn.isThumb());
        List<Vector> registers = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            registers.add(first.next(insn, i));
        }
        insn.show("list", new RegisterList(registers, ""));
        insn.show("f", padded ? "f" : "v");
        insn.show("x", padded ? "x" : "");
        insn.show("stack", insn.is('L') ? (padded ? "fldmiax" : "vpop") : padded ? "fstmdbx" : "vpush");
        insn.show("base", padded ? "sp!, " : "");
        Expr moved = insn.base('n').plus(insn.is('U') ? 4 * words : -4 * words);
        transfer(insn, registers, insn.is('U') ? insn.base('n') : moved);
        if (insn.is('W')) {
            insn.writeBack(moved);
        }
    }

    private static void transfer(Insn insn, List<Vector> registers, Expr start) {
        insn.requireAligned(start, 4, insn.is('L') ? Access.READ : Access.WRITE);
        Expr address = start;
        for (Vector register : registers) {
            for (int i = 0; i < register.words(); i++) {
                int word = insn.isBigEndian() ? register.words() - 1 - i : i;
                if (insn.is('L')) {
                    insn.load(register.written(insn).word(word), address, 4, false);
                } else {
                    insn.store(address, 4, register.read(insn).word(word));
                }
                address = address.plus(4);
            }
        }
    }

    private static void word(Insn insn) {
        move(insn, 't', Vector.named(insn, 'n', 1));
    }

    private static void pair(Insn insn) {
        insn.unpredictableIf(insn.is('L') && insn.field('t') == insn.field('u'));
        Vector low = Vector.named(insn, 'm', 1 + insn.field('s'));
        insn.show("next", insn.is('s') ? "" : low.next(insn, 1));
        move(insn, 't', low.single(0));
        move(insn, 'u', low.single(1));
    }

    private static void move(Insn insn, char core, Vector single) {
        if (insn.is('L')) {
            insn.set(core, single.read(insn).word(0));
        } else {
            insn.ir().set(single.written(insn).word(0), insn.get(core));
        }
    }

    /** Element {@code x}, of {@code w} bits. */
    private static void element(Insn insn) {
        if (insn.is('L')) {
            insn.set('t', Vector.source(insn, 'n', 2).element(insn.field('x'), insn.field('w'), !insn.is('U')));
        } else {
            Vector.target(insn, 'n', 2).setElement(insn, insn.field('x'), insn.field('w'), insn.get('t'));
        }
    }

    private static void duplicate(Insn insn) {
        int bits = 32 >> insn.field('e');
        insn.show("e", bits);
        Vector.target(insn, 'd', Vector.length(insn))
                .fill(insn, bits, insn.get('t').field(0, bits, false));
    }

    private static void readStatus(Insn insn) {
        insn.usage().reads |= 1 << Usage.FLOAT_FLAGS;
        if (insn.field('t') == Slots.PC) {
            insn.show("t", "APSR_nzcv");
            Flags.setConditions(insn, insn.ir().let(new Expr.Slot(Slots.FPSCR)));
        } else {
            insn.set('t', new Expr.Slot(Slots.FPSCR));
        }
    }

    private static void writeStatus(Insn insn) {
        insn.usage().writes |= 1 << Usage.FLOAT_FLAGS;
        insn.ir().set(new Expr.Slot(Slots.FPSCR), insn.get('t').and(Fpscr.WRITABLE));
    }

    /** Of the ID registers, only FPSID may be named in a write. */
    private static void control(Insn insn) {
        int register = insn.field('r');
        int rt = insn.field('t');
        boolean read = insn.is('L');
        insn.unpredictableIf(rt == Slots.PC || !CONTROLS.containsKey(register) || (!read && register % 8 != 0));
        insn.show("r", CONTROLS.getOrDefault(register, ""));
        insn.usage().writes |= read ? 1 << rt : 0;
        insn.usage().reads |= read ? 0 : 1 << rt;
        insn.system(core -> core.accessFloatingPointControl(register, rt, read));
    }
}
