package hirtos.emu.arm.isa;

import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Access;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.ToIntFunction;

/**
 * LDM and STM, with the register list in field {@code r}, and SRS and RFE. Fields {@code P} and {@code U} say "before"
 * and "increment", and {@code X} is the ^ of the User-mode and exception-return forms.
 */
final class MultipleTransfers {
    private static final int USER_MODE = 0x10;

    private record RegisterList(int mask) {
        @Override
        public String toString() {
            StringJoiner text = new StringJoiner(", ", "{", "}");
            for (int left = mask; left != 0; left &= left - 1) {
                text.add(Slots.nameOf(Integer.numberOfTrailingZeros(left)));
            }
            return text.toString();
        }
    }

    private MultipleTransfers() {}

    // spotless:off
    static void define(Rows rows) {
        rows.all("cccc 100PUXW1 nnnn rrrrrrrrrrrrrrrr | 1110100010W1 nnnn rrrrrrrrrrrrrrrr U=1 | 1110100100W1 nnnn rrrrrrrrrrrrrrrr P=1 | 11001 nnn rrrrrrrr U=1 W=2", "ldm{order}{c} {n}{back}, {list}{X?^}", Cost.LOAD, MultipleTransfers::load);
        rows.all("cccc 100PUXW0 nnnn rrrrrrrrrrrrrrrr | 1110100010W0 nnnn rrrrrrrrrrrrrrrr U=1 | 1110100100W0 nnnn rrrrrrrrrrrrrrrr P=1 | 11000 nnn rrrrrrrr U=1 W=1", "stm{order}{c} {n}{W?!}, {list}{X?^}", Cost.STORE, MultipleTransfers::store);
        rows.all("cccc 10001011 1101 rrrrrrrrrrrrrrrr n=13 U=1 W=1 | 111010001011 1101 rrrrrrrrrrrrrrrr n=13 U=1 W=1 | 1011110 C rrrrrrrr n=13 U=1 W=1", "pop{c} {list}", Cost.LOAD, MultipleTransfers::load);
        rows.all("cccc 10010010 1101 rrrrrrrrrrrrrrrr n=13 P=1 W=1 | 111010010010 1101 rrrrrrrrrrrrrrrr n=13 P=1 W=1 | 1011010 L rrrrrrrr n=13 P=1 W=1", "push{c} {list}", Cost.STORE, MultipleTransfers::store);
        rows.all("1111 100PU1W0 oozo zzzz zozo zzz iiiii | 1110100000W0 oozo oozz zzzz zzz iiiii P=1 | 1110100110W0 oozo oozz zzzz zzz iiiii U=1", "srs{U?i:d}{P?b:a}{c} sp{W?!}, #{#i}", Cost.SYSTEM, MultipleTransfers::storeReturnState);
        rows.all("1111 100PU0W1 nnnn zzzz ozoz zzzz zzzz | 1110100000W1 nnnn oozz zzzz zzzz zzzz P=1 | 1110100110W1 nnnn oozz zzzz zzzz zzzz U=1", "rfe{U?i:d}{P?b:a}{c} {n}{W?!}", Cost.FLUSH, MultipleTransfers::returnFromException);
    }
    // spotless:on

    private static int list(Insn insn) {
        int list = insn.field('r') | insn.field('L') << Slots.LR | insn.field('C') << Slots.PC;
        insn.unpredictableIf(list == 0);
        if (insn.row().set() == Row.Set.T32) {
            insn.toleratedIf(Integer.bitCount(list) == 1 || has(list, Slots.SP) || list >>> Slots.LR == 3);
        }
        insn.show("list", new RegisterList(list));
        insn.show("order", insn.is('U') ? (insn.is('P') ? "ib" : "") : insn.is('P') ? "db" : "da");
        return list;
    }

    private static boolean has(int list, int register) {
        return (list >> register & 1) != 0;
    }

    /** The lowest address of {@code words} words at {@code base}, which must be aligned. */
    private static Expr start(Insn insn, Expr base, int words, Access access) {
        Expr start = base.plus((insn.is('U') ? 0 : -4 * words) + (insn.is('P') == insn.is('U') ? 4 : 0));
        insn.requireAligned(start, 4, access);
        return start;
    }

    private static Expr moved(Insn insn, Expr base, int words) {
        return base.plus(insn.is('U') ? 4 * words : -4 * words);
    }

    private static void load(Insn insn) {
        int list = list(insn);
        boolean baseIsLoaded = has(list, insn.field('n'));
        boolean userBank = insn.is('X') && !has(list, Slots.PC);
        insn.unpredictableIf(userBank && insn.is('W'));
        insn.toleratedIf(baseIsLoaded && insn.field('W') == 1);
        insn.show("back", insn.field('W') == 1 || (insn.is('W') && !baseIsLoaded) ? "!" : "");
        if (insn.is('X')) {
            insn.system(core -> core.requireExceptionMode(true));
        }
        List<Expr> values = read(insn, Integer.bitCount(list));
        if (insn.is('W') && !baseIsLoaded) {
            insn.writeBack(moved(insn, insn.get('n'), values.size()));
        }
        int left = list;
        for (Expr value : values) {
            int register = Integer.numberOfTrailingZeros(left);
            left &= left - 1;
            if (userBank) {
                setBanked(insn, USER_MODE, register, value);
            } else if (register != Slots.PC) {
                insn.ir().set(insn.target(register), value);
            } else if (insn.is('X')) {
                SystemInstructions.restore(insn, value, null);
            } else {
                insn.jump(Stmt.Jump.Kind.RETURN, value);
            }
        }
    }

    private static List<Expr> read(Insn insn, int words) {
        Expr start = start(insn, insn.get('n'), words, Access.READ);
        List<Expr> values = new ArrayList<>();
        for (int i = 0; i < words; i++) {
            Expr.Slot value = insn.ir().temporary();
            insn.load(value, start.plus(4 * i), 4, false);
            values.add(value);
        }
        return values;
    }

    /** A base that is in the list is stored as it was. */
    private static void store(Insn insn) {
        int list = list(insn);
        insn.unpredictableIf((insn.is('X') && insn.is('W')) || (insn.isThumb() && has(list, Slots.PC)));
        insn.toleratedIf(insn.is('W')
                && has(list, insn.field('n'))
                && (insn.row().set() == Row.Set.T32 || Integer.numberOfTrailingZeros(list) != insn.field('n')));
        if (insn.is('X')) {
            insn.system(core -> core.requireExceptionMode(true));
        }
        Expr address = start(insn, insn.get('n'), Integer.bitCount(list), Access.WRITE);
        for (int left = list; left != 0; left &= left - 1) {
            int register = Integer.numberOfTrailingZeros(left);
            boolean banked = insn.is('X') && register != Slots.PC;
            insn.store(
                    address,
                    4,
                    banked
                            ? fetched(insn, core -> core.bankedRegister(USER_MODE, register))
                            : insn.dataToStore(register));
            address = address.plus(4);
        }
        if (insn.is('W')) {
            insn.writeBack(moved(insn, insn.get('n'), Integer.bitCount(list)));
        }
    }

    private static void storeReturnState(Insn insn) {
        int mode = insn.field('i');
        insn.system(core -> core.requireExceptionMode(true));
        Expr stack = fetched(insn, core -> core.bankedRegister(mode, Slots.SP));
        Expr start = start(insn, stack, 2, Access.WRITE);
        insn.store(start, 4, insn.dataToStore(Slots.LR));
        insn.store(start.plus(4), 4, fetched(insn, SystemActions::savedStatus));
        if (insn.is('W')) {
            setBanked(insn, mode, Slots.SP, moved(insn, stack, 2));
        }
    }

    private static void returnFromException(Insn insn) {
        insn.system(core -> core.requireExceptionMode(false));
        List<Expr> saved = read(insn, 2);
        if (insn.is('W')) {
            insn.writeBack(moved(insn, insn.get('n'), 2));
        }
        SystemInstructions.restore(insn, saved.get(0), saved.get(1));
    }

    /** A value that only the core has. */
    private static Expr fetched(Insn insn, ToIntFunction<SystemActions> source) {
        Expr.Slot value = insn.ir().temporary();
        insn.system((core, slots) -> {
            slots[value.index()] = source.applyAsInt(core);
            return Effect.Flow.NEXT;
        });
        return value;
    }

    private static void setBanked(Insn insn, int mode, int register, Expr value) {
        insn.system((core, slots) -> {
            core.setBankedRegister(mode, register, value.evaluate(slots));
            return Effect.Flow.NEXT;
        });
    }
}
