package hirtos.emu.separation.manifest;

import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** What to say about a name that is not known. */
final class Names {
    private static final int LONGEST_COMPARED = 64;

    private Names() {}

    /** Offers the nearest of {@code known}, of which there is at least one. */
    static String suggest(String given, Collection<String> known) {
        String typed = given.substring(0, Math.min(given.length(), LONGEST_COMPARED));
        String nearest = Collections.min(known, Comparator.comparingInt(name -> distance(typed, name)));
        return distance(typed, nearest) <= Math.max(2, nearest.length() / 2)
                ? "did you mean '" + nearest + "'?"
                : "the nearest is '" + nearest + "', of " + String.join(", ", known);
    }

    /** Levenshtein's, whatever the case. */
    private static int distance(String typed, String name) {
        String from = typed.toLowerCase(Locale.ROOT);
        String to = name.toLowerCase(Locale.ROOT);
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 0; i < from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j <= to.length(); j++) {
                int replaced = diagonal + (from.charAt(i) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
