package hirtos.emu.arm.simd;

import hirtos.emu.arm.isa.Cost;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Rows;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.memory.Access;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * VLD1 to VLD4 and VST1 to VST4. A structure has {@code k} elements, and field {@code L} is set for a load. Where whole
 * registers move, there are {@code r} of them, {@code j} apart.
 */
final class StructureTransfers {
    private record Destination(int base, int alignment, int index) {
        @Override
        public String toString() {
            String after = index == Slots.PC ? "" : index == Slots.SP ? "!" : ", " + Slots.nameOf(index);
            return "[" + Slots.nameOf(base) + (alignment > 1 ? ":" + 8 * alignment : "") + "]" + after;
        }
    }

    private static final String OPERANDS = "{#k}.{w} {list}, {address}";

    private StructureTransfers() {}

    // spotless:off
    static void define(VectorRows rows) {
        Consumer<Insn> whole = StructureTransfers::wholeRegisters;
        both(rows, "1111 0100 0DL0 nnnn dddd 0111 ss0a mmmm k=1 r=1 j=1", whole);
        both(rows, "1111 0100 0DL0 nnnn dddd 1010 ssaa mmmm k=1 r=2 j=1 a!=3", whole);
        both(rows, "1111 0100 0DL0 nnnn dddd 0110 ss0a mmmm k=1 r=3 j=1", whole);
        both(rows, "1111 0100 0DL0 nnnn dddd 0010 ssaa mmmm k=1 r=4 j=1", whole);
        both(rows, "1111 0100 0DL0 nnnn dddd 1000 ssaa mmmm k=2 r=2 j=1 s!=3 a!=3", whole);
        both(rows, "1111 0100 0DL0 nnnn dddd 1001 ssaa mmmm k=2 r=2 j=2 s!=3 a!=3", whole);
        both(rows, "1111 0100 0DL0 nnnn dddd 0011 ssaa mmmm k=2 r=4 j=1 s!=3", whole);
        both(rows, "1111 0100 0DL0 nnnn dddd 0100 ss0a mmmm k=3 r=3 j=1 s!=3", whole);
        both(rows, "1111 0100 0DL0 nnnn dddd 0101 ss0a mmmm k=3 r=3 j=2 s!=3", whole);
        both(rows, "1111 0100 0DL0 nnnn dddd 0000 ssaa mmmm k=4 r=4 j=1 s!=3", whole);
        both(rows, "1111 0100 0DL0 nnnn dddd 0001 ssaa mmmm k=4 r=4 j=2 s!=3", whole);
        for (int k = 1; k <= 4; k++) {
            both(rows, "1111 0100 1DL0 nnnn dddd ss" + Rows.bits(k - 1, 2) + " aaaa mmmm s!=3 k=" + k, StructureTransfers::oneLane);
            rows.advanced("1111 0100 1D10 nnnn dddd 11" + Rows.bits(k - 1, 2) + " ssTa mmmm k=" + k, "vld" + OPERANDS, Cost.FLOAT_LOAD, StructureTransfers::allLanes);
        }
    }
    // spotless:on

    private static void both(VectorRows rows, String pattern, Consumer<Insn> meaning) {
        rows.advanced(pattern.replace('L', '1') + " L=1", "vld" + OPERANDS, Cost.FLOAT_LOAD, meaning);
        rows.advanced(pattern.replace('L', '0'), "vst" + OPERANDS, Cost.STORE, meaning);
    }

    /** Memory is read and written a word at a time, whatever the size of an element. */
    private static void wholeRegisters(Insn insn) {
        int bytes = Element.of(insn).bits() / 8;
        int k = insn.field('k');
        boolean loads = insn.is('L');
        List<Vector> registers = registers(insn, insn.field('r'), insn.field('j'), "", loads);
        boolean inOrder = k == 1 && !insn.isBigEndian();
        List<Vector> moved = inOrder ? registers : List.of(Vector.scratch(0, 2 * registers.size()));
        List<Expr.Slot> words = Shuffle.wordsOf(moved);
        Expr address = address(insn, insn.is('a') ? 4 << insn.field('a') : 1, bytes, loads);
        // For each byte of the registers, its place in the words that a load gives, and the other way round.
        int[] inMemory = new int[4 * words.size()];
        int[] inRegisters = new int[inMemory.length];
        int structures = inMemory.length / bytes / k;
        for (int i = 0; i < inMemory.length; i++) {
            int element = i / bytes;
            int offset = (element % structures * k + element / structures) * bytes + i % bytes;
            inMemory[i] = insn.isBigEndian() ? offset ^ (bytes - 1) ^ 3 : offset;
            inRegisters[inMemory[i]] = i;
        }
        if (!loads && !inOrder) {
            Shuffle.emit(insn, moved, registers, 8, i -> inRegisters[i]);
        }
        for (int i = 0; i < words.size(); i++) {
            if (loads) {
                insn.load(words.get(i), address.plus(4 * i), 4, false);
            } else {
                insn.store(address.plus(4 * i), 4, words.get(i));
            }
        }
        if (loads && !inOrder) {
            Shuffle.emit(insn, registers, moved, 8, i -> inMemory[i]);
        }
        writeBack(insn, inMemory.length);
    }

    /** Field {@code a} has the lane, then for the larger sizes the spacing, and then the alignment. */
    private static void oneLane(Insn insn) {
        int size = insn.field('s');
        int bits = Element.of(insn).bits();
        int k = insn.field('k');
        int lane = insn.field('a') >> (size + 1);
        int spacing = size == 0 ? 1 : 1 + (insn.field('a') >> size & 1);
        int aligned = insn.field('a') & (size == 2 ? 3 : 1);
        insn.undefinedIf(
                switch (k) {
                    case 1 -> spacing == 2 || (aligned != 0 && aligned != (1 << size) - 1);
                    case 2 -> aligned > 1;
                    case 3 -> aligned != 0;
                    default -> aligned == 3;
                });
        int alignment = aligned == 0 ? 1 : k == 4 && size == 2 ? 4 << aligned : k << size;
        List<Vector> registers = registers(insn, k, spacing, "[" + lane + "]", insn.is('L'));
        Expr address = address(insn, alignment, bits / 8, insn.is('L'));
        for (int i = 0; i < k; i++) {
            if (insn.is('L')) {
                registers.get(i).setElement(insn, lane, bits, element(insn, address, i, bits));
            } else {
                insn.store(address.plus(i << size), bits / 8, registers.get(i).element(lane, bits, false));
            }
        }
        writeBack(insn, k << size);
    }

    /** Field {@code T} spaces the registers, or for VLD1 fills two. Size 3 is words, aligned more strictly. */
    private static void allLanes(Insn insn) {
        int size = insn.field('s');
        int bits = Element.of(insn, Math.min(32, 8 << size)).bits();
        int k = insn.field('k');
        boolean aligned = insn.is('a');
        insn.undefinedIf(size == 3 ? k != 4 || !aligned : aligned && (k == 3 || (k == 1 && size == 0)));
        int alignment = !aligned ? 1 : k == 4 && size >= 2 ? 2 << size : k << size;
        int step = 1 + insn.field('T');
        List<Vector> registers = registers(insn, k == 1 ? step : k, k == 1 ? 1 : step, "[]", true);
        Expr address = address(insn, alignment, bits / 8, true);
        Expr value = element(insn, address, 0, bits);
        for (int i = 0; i < registers.size(); i++) {
            registers.get(i).fill(insn, bits, i == 0 || k == 1 ? value : element(insn, address, i, bits));
        }
        writeBack(insn, k * bits / 8);
    }

    private static Expr element(Insn insn, Expr address, int index, int bits) {
        Expr.Slot value = insn.ir().temporary();
        insn.load(value, address.plus(index * bits / 8), bits / 8, false);
        return value;
    }

    private static List<Vector> registers(Insn insn, int count, int spacing, String suffix, boolean loads) {
        Vector first = Vector.named(insn, 'd', 2);
        List<Vector> registers = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            Vector register = first.next(insn, i * spacing);
            registers.add(loads ? register.written(insn) : register.read(insn));
        }
        insn.show("list", new RegisterList(registers, suffix));
        return registers;
    }

    private static Expr address(Insn insn, int alignment, int bytes, boolean loads) {
        insn.show("address", new Destination(insn.field('n'), alignment, insn.field('m')));
        Expr address = insn.get('n');
        insn.requireAligned(
                address, Math.max(alignment, insn.checksAlignment() ? bytes : 1), loads ? Access.READ : Access.WRITE);
        return address;
    }

    private static void writeBack(Insn insn, int bytes) {
        if (insn.field('m') != Slots.PC) {
            insn.writeBack(insn.get('n').plus(insn.field('m') == Slots.SP ? Expr.of(bytes) : insn.get('m')));
        }
    }
}
