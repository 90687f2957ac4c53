package hirtos.emu.console.explore;

import hirtos.emu.core.memory.Bus;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the words, of memory or of a device, that one actor writes and another uses. It leaves out those that critical
 * sections change and always put back, such as a kernel's count of their nesting, as nobody can see that.
 */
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
        int value;

        // How many changes have been undone within an atomic section, and how many left for others to see.
        long undone;
        long lasted;

        /** Whether the present atomic section has changed it, and from what. */
        boolean dirty;

        int original;

        /** The bits of the value that have been seen, and in which spell of watching. */
        int seen;

        int spell;

        /** Whether another run found it to be shared. */
        boolean known;

        /** A count of nesting may be set once, as its kernel starts. */
        boolean isShared() {
            return known || (several && written && (lasted > 1 || undone <= lasted));
        }
    }

    private final Set<Integer> known;
    private final Map<Integer, Word> words = new HashMap<>();
    private final List<Word> dirty = new ArrayList<>();
    private boolean atomic;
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
        dirty.forEach(word -> word.dirty = false);
        dirty.clear();
    }

    /** Says whether everyone else is kept out now. */
    void setAtomic(boolean now) {
        if (atomic && !now) {
            for (Word word : dirty) {
                word.dirty = false;
                if (word.value == word.original) {
                    word.undone++;
                } else {
                    word.lasted++;
                }
            }
            dirty.clear();
        }
        atomic = now;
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
        if (write && !same && !clears) {
            change(word, (seen & mask) == mask);
        }
        word.value = (word.value & ~mask) | (value << shift);
        word.seen = seen | mask;
        word.spell = spell;
        if (!clears) {
            use(word, actor, address, write);
        }
        Touch.Kind written = same || clears ? Touch.Kind.REWRITE : Touch.Kind.CHANGE;
        return !word.isShared() ? null : write ? written : Touch.Kind.READ;
    }

    private void change(Word word, boolean isValueKnown) {
        if (!atomic) {
            word.lasted++;
        } else if (isValueKnown && !word.dirty && dirty.size() < MOST_WORDS) {
            word.dirty = true;
            word.original = word.value;
            dirty.add(word);
        }
    }

    /** For a write that a kernel of ours makes on the actor's behalf. */
    void noteExchange(Actor actor, int address) {
        Word word = word(address >>> 2);
        word.seen = 0;
        word.lasted++;
        use(word, actor, address, true);
    }

    private static void use(Word word, Actor actor, int address, boolean write) {
        boolean stacked = actor.hasOnStack(Integer.toUnsignedLong(address));
        word.several |= word.user != null && !word.user.equals(actor) && !(stacked && word.stacked);
        word.stacked = stacked;
        word.written |= write;
        word.user = actor;
    }

    private Word word(int number) {
        Word word = words.get(number);
        if (word == null) {
            word = new Word();
            word.known = known.contains(number);
            if (words.size() < MOST_WORDS || word.known) {
                words.put(number, word);
            }
        }
        return word;
    }

    Set<Integer> shared() {
        Set<Integer> all = new HashSet<>(known);
        words.entrySet().stream()
                .filter(entry -> entry.getValue().isShared())
                .forEach(entry -> all.add(entry.getKey()));
        return all;
    }
}
