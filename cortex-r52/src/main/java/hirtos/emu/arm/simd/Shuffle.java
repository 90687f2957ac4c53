package hirtos.emu.arm.simd;

import hirtos.emu.arm.isa.Insn;
import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Shortcut;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Rearranges the elements of some words, as IR. {@code source} says where each element of the result comes from. */
record Shuffle(List<? extends Expr> words, int bytes, IntUnaryOperator source) {
    static List<Expr.Slot> wordsOf(List<Vector> registers) {
        List<Expr.Slot> words = new ArrayList<>();
        for (Vector register : registers) {
            for (int i = 0; i < register.words(); i++) {
                words.add(register.word(i));
            }
        }
        return words;
    }

    /** Every source is read before any target is written. */
    static void emit(Insn insn, List<Vector> targets, List<Vector> sources, int bits, IntUnaryOperator source) {
        Shuffle shuffle = new Shuffle(wordsOf(sources), bits / 8, source);
        List<Expr.Slot> slots = wordsOf(targets);
        List<Expr> values = new ArrayList<>();
        int first = insn.ir().size();
        boolean inPlace = !Collections.disjoint(slots, shuffle.words);
        for (int i = 0; i < slots.size(); i++) {
            values.add(inPlace ? insn.ir().let(shuffle.word(i)) : shuffle.word(i));
        }
        for (int i = 0; i < slots.size(); i++) {
            insn.ir().set(slots.get(i), values.get(i));
        }
        int[] from = new int[4 * slots.size()];
        Arrays.setAll(from, shuffle::sourceOfByte);
        insn.ir().summarise(first, new Shortcut.Shuffle(doublewords(targets), doublewords(sources), from));
    }

    private static List<Integer> doublewords(List<Vector> registers) {
        List<Integer> slots = new ArrayList<>();
        for (Vector register : registers) {
            for (int i = 0; i < register.words(); i += 2) {
                slots.add(register.slot() + i);
            }
        }
        return slots;
    }

    /** One word of the result. Bytes that stay together move together. */
    Expr word(int index) {
        Expr word = Expr.of(0);
        int done = 0;
        while (done < 4) {
            int first = sourceOfByte(4 * index + done);
            int run = 1;
            while (done + run < 4 && first % 4 + run < 4 && sourceOfByte(4 * index + done + run) == first + run) {
                run++;
            }
            word = word.or(
                    words.get(first / 4).field(8 * (first % 4), 8 * run, false).shiftLeft(8 * done));
            done += run;
        }
        return word;
    }

    private int sourceOfByte(int index) {
        return source.applyAsInt(index / bytes) * bytes + index % bytes;
    }
}
