package hirtos.emu.arm.isa;

import static hirtos.emu.arm.isa.Rows.bits;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.memory.Access;
import java.util.List;
import java.util.function.Consumer;

/**
 * Exclusives, load-acquire and store-release. Cores take turns over one memory, so every access is already in order,
 * and only alignment and the monitors set these apart.
 */
final class OrderedTransfers {
    private OrderedTransfers() {}

    // spotless:off
    static void define(Rows rows) {
        for (int scale = 0; scale < 4; scale++) {
            int size = 1 << scale;
            String arm = "cccc 00011" + bits((scale + 2) % 4, 2);
            String load = "111010001101 nnnn tttt " + (size == 8 ? "uuuu " : "oooo ");
            String store = "111010001100 nnnn tttt " + (size == 8 ? "uuuu " : "oooo ");
            String thumb = bits(scale, 2);
            String suffix = List.of("b", "h", "", "d").get(scale) + "{c} ";
            String data = size == 8 ? "{t}, {second}, {address}" : "{t}, {address}";
            Consumer<Insn> loads = insn -> load(insn, size);
            Consumer<Insn> stores = insn -> storeExclusive(insn, size);
            rows.all(arm + "1 nnnn tttt oo11 1001 oooo E=1 |" + (size == 4 ? "111010000101 nnnn tttt oooo iiiiiiii x=4" : load + "01" + thumb + "oooo") + " E=1", "ldrex" + suffix + data, Cost.LOAD, loads);
            rows.all(arm + "0 nnnn dddd oo11 1001 tttt |" + (size == 4 ? "111010000100 nnnn tttt dddd iiiiiiii x=4" : store + "01" + thumb + "dddd"), "strex" + suffix + "{d}, " + data, Cost.LOAD, stores);
            rows.all(arm + "1 nnnn tttt oo10 1001 oooo E=1 |" + load + "11" + thumb + "oooo E=1", "ldaex" + suffix + data, Cost.LOAD, loads);
            rows.all(arm + "0 nnnn dddd oo10 1001 tttt |" + store + "11" + thumb + "dddd", "stlex" + suffix + "{d}, " + data, Cost.LOAD, stores);
            if (size < 8) {
                rows.all(arm + "1 nnnn tttt oo00 1001 oooo |" + load + "10" + thumb + "oooo", "lda" + suffix + data, Cost.LOAD, loads);
                rows.all(arm + "0 nnnn oooo oo00 1001 tttt |" + store + "10" + thumb + "oooo", "stl" + suffix + data, Cost.STORE, insn -> release(insn, size));
            }
        }
        rows.all("1111 01010111 oooo oooo zzzz 0001 oooo | 111100111011 oooo 10z0 oooo 0010 oooo", "clrex{c}", Cost.ALU, insn -> mark(insn, Expr.of(0), 0));
    }
    // spotless:on

    private static Expr address(Insn insn, int size, Access access) {
        insn.unpredictableIf(insn.field('n') == Slots.PC || insn.field('t') == Slots.PC);
        Expr address = Address.of(insn).accessed();
        insn.requireAligned(address, size, access);
        return address;
    }

    private static void load(Insn insn, int size) {
        Expr address = address(insn, size, Access.READ);
        Expr.Slot low = insn.ir().temporary();
        Expr.Slot high = insn.ir().temporary();
        insn.load(low, address, Math.min(size, 4), false);
        if (size == 8) {
            insn.load(high, address.plus(4), 4, false);
        }
        if (insn.is('E')) {
            mark(insn, address, size);
        } else {
            insn.describeTransfer(size, false, true);
        }
        if (size == 8) {
            insn.ir().set(insn.target(SingleTransfers.second(insn, true)), high);
        }
        insn.set('t', low);
    }

    private static void mark(Insn insn, Expr address, int size) {
        insn.ir().set(Slots.MARKED_ADDRESS, address);
        insn.ir().set(Slots.MARKED_BYTES, Expr.of(size));
    }

    private static void release(Insn insn, int size) {
        insn.describeTransfer(size, false, true);
        insn.store(address(insn, size, Access.WRITE), size, insn.dataToStore(insn.field('t')));
    }

    private static void storeExclusive(Insn insn, int size) {
        Expr address = address(insn, size, Access.WRITE);
        int status = insn.target('d').index();
        int second = size == 8 ? SingleTransfers.second(insn, false) : insn.field('t');
        insn.toleratedIf(status == insn.field('n') || status == insn.field('t') || status == second);
        Expr low = insn.inMemoryOrder(insn.dataToStore(insn.field('t')), Math.min(size, 4));
        Expr high = size == 8 ? insn.inMemoryOrder(insn.dataToStore(second), 4) : Expr.of(0);
        insn.countAccess(address);
        Expr unmarked = address.xor(Slots.MARKED_ADDRESS).or(Slots.MARKED_BYTES.xor(Expr.of(size)));
        insn.finishIf(unmarked, core -> core.refuseExclusive(status));
        insn.ir().store(address, Math.min(size, 4), low);
        if (size == 8) {
            insn.ir().store(address.plus(4), 4, high);
        }
        mark(insn, Expr.of(0), 0);
        insn.ir().set(new Expr.Slot(status), Expr.of(0));
    }
}
