package hirtos.emu.console.trace;

import java.util.Comparator;
import java.util.List;

/**
 * A row of a timeline.
 *
 * @param id unique in the run, from 1
 * @param partition the one that it belongs to, or empty
 * @param name the guest's own, which may hold any character
 */
record Track(int id, int core, Kind kind, String partition, String name) {
    /** In the order in which they are shown. */
    enum Kind {
        CORE(0),
        PARTITION(1),
        HANDLER(2),
        THREAD(3);

        final int rank;

        Kind(int rank) {
            this.rank = rank;
        }
    }

    static final Comparator<Track> ORDER =
            Comparator.comparingInt(Track::core).thenComparing(Track::kind).thenComparingInt(Track::id);

    /** What the user may call it: with or without the partition and the core. */
    List<String> names() {
        return List.of(name, label(), label(true));
    }

    String label(boolean withCore) {
        return withCore ? core + ":" + label() : label();
    }

    String fullName() {
        return partition.isEmpty() ? name : partition + "/" + name;
    }

    /** The full name, safe in a line of text or on a terminal. */
    String label() {
        return printable(fullName());
    }

    static String printable(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            safe.append(Character.isISOControl(text.charAt(i)) ? '?' : text.charAt(i));
        }
        return safe.toString();
    }
}
