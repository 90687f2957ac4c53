package hirtos.emu.console.explore;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the words that one actor writes and another uses. */
final class Sharing {
    /** Bounds the memory that a sweep over all of RAM takes. */
    private static final int MOST_WORDS = 1 << 18;

    /** One word of memory or of a device. */
    static final class Word {
        private @Nullable Actor user;
        private boolean several;
        private boolean written;
        private boolean shared;
        private int value;

        boolean isShared() {
            return shared;
        }

        /** Clearing memory at start-up makes it nobody's. */
        Touch.Kind note(Actor actor, boolean write, int mask, int bits) {
            boolean changes = write && (value & mask) != bits;
            value = (value & ~mask) | bits;
            if (user != null || !write || changes) {
                several |= user != null && !user.equals(actor);
                written |= write;
                shared |= several && written;
                user = actor;
            }
            return changes ? Touch.Kind.CHANGE : write ? Touch.Kind.REWRITE : Touch.Kind.READ;
        }
    }

    private final Set<Integer> known;
    private final Map<Integer, Word> words = new HashMap<>();

    /** {@code known} were found shared in another run. */
    Sharing(Set<Integer> known) {
        this.known = known;
    }

    /** The word with this number, which is its address over four. */
    Word word(int number) {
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
