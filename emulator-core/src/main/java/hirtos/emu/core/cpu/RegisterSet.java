package hirtos.emu.core.cpu;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;

/**
 * The registers of a core, a stopped thread or a calling function: words by DWARF number, of which some may be unknown.
 * See {@link DebugView#word} for wider registers.
 *
 * @param pc with bit 0 as in {@link Cpu#pc}
 */
public record RegisterSet(int pc, Map<Integer, Integer> words) {
    public RegisterSet {
        words = Map.copyOf(words);
    }

    /** The first {@code count} of {@code values}, numbered from 0. */
    public static RegisterSet of(int pc, int[] values, int count) {
        return new RegisterSet(pc, Map.of()).with(0, Arrays.copyOf(values, count));
    }

    public OptionalInt get(int number) {
        Integer word = words.get(number);
        return word == null ? OptionalInt.empty() : OptionalInt.of(word);
    }

    /** With other values in the words from {@code first} up. */
    public RegisterSet with(int first, int... values) {
        Map<Integer, Integer> changed = new HashMap<>(words);
        for (int i = 0; i < values.length; i++) {
            changed.put(first + i, values[i]);
        }
        return new RegisterSet(pc, changed);
    }

    public RegisterSet at(int otherPc) {
        return new RegisterSet(otherPc, words);
    }
}
