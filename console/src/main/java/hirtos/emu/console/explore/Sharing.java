package hirtos.emu.console.explore;

import hirtos.emu.core.memory.Bus;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the words, of memory or of a device, that one actor writes and another uses. */
final class Sharing {
    /** Bounds the memory that a sweep over all of RAM takes. */
    private static final int MOST_WORDS = 1 << 18;

    /** After this many bytes of zeroes in a row, memory is being cleared, which makes it nobody's. */
    private static final int SWEEP = 32;

    private static final class Word {
        @Nullable
        Actor user;

        boolean stacked;
        boolean several;
        boolean written;
        boolean shared;
        int value;

        /** The bits of the value that have been seen, and in which spell of watching. */
        int seen;

        int spell;
    }

    private final Set<Integer> known;
    private final Map<Integer, Word> words = new HashMap<>();
    private int spell;
    private int sweptTo;
    private int swept;

    /** {@code known} were found shared in another run. A word's number is its address over four. */
    Sharing(Set<Integer> known) {
        this.known = known;
    }

    /** Some accesses have gone unseen. */
    void forgetValues() {
        spell++;
    }

    /** Says what an access did, or gives null if its word is not shared. */
    Touch.@Nullable Kind note(Actor actor, int address, int size, int value, boolean write) {
        if (write) {
            swept = value == 0 && address == sweptTo ? swept + size : 0;
            sweptTo = address + size;
        }
        Word word = word(address >>> 2);
        int shift = Byte.SIZE * (address & 3);
        int mask = Bus.lowBytes(size) << shift;
        int seen = word.spell == spell ? word.seen : 0;
        boolean same = (seen & mask) == mask && (word.value & mask) == value << shift;
        boolean clears = write && word.user == null && swept >= SWEEP;
        word.value = (word.value & ~mask) | (value << shift);
        word.seen = seen | mask;
        word.spell = spell;
        if (!clears) {
            use(word, actor, address, write);
        }
        Touch.Kind written = same || clears ? Touch.Kind.REWRITE : Touch.Kind.CHANGE;
        return !word.shared ? null : write ? written : Touch.Kind.READ;
    }

    /** For a write that a kernel of ours makes on the actor's behalf. */
    void noteExchange(Actor actor, int address) {
        Word word = word(address >>> 2);
        word.seen = 0;
        use(word, actor, address, true);
    }

    private static void use(Word word, Actor actor, int address, boolean write) {
        boolean stacked = actor.hasOnStack(Integer.toUnsignedLong(address));
        word.several |= word.user != null && !word.user.equals(actor) && !(stacked && word.stacked);
        word.stacked = stacked;
        word.written |= write;
        word.shared |= word.several && word.written;
        word.user = actor;
    }

    private Word word(int number) {
        Word word = words.get(number);
        if (word == null) {
            word = new Word();
            word.shared = known.contains(number);
            if (words.size() < MOST_WORDS || word.shared) {
                words.put(number, word);
            }
        }
        return word;
    }

    Set<Integer> shared() {
        Set<Integer> all = new HashSet<>(known);
        words.entrySet().stream().filter(entry -> entry.getValue().shared).forEach(entry -> all.add(entry.getKey()));
        return all;
    }
}
