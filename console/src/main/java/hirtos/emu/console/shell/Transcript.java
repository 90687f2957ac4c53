package hirtos.emu.console.shell;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the guest has printed and no {@code expect} has yet passed, a character for each byte and without carriage
 * returns. Each core or partition has a text of its own, so that one cannot break up another's.
 */
final class Transcript {
    private static final int MOST_KEPT = 1 << 22;
    /** How far before the new output a match may begin. */
    private static final int LOOK_BACK = 1024;

    private final List<Writer> writers = new ArrayList<>();
    private @Nullable Pattern wanted;
    private int lastByte;
    private boolean found;

    private static final class Writer {
        final String prefix;
        final StringBuilder text = new StringBuilder();
        boolean inLine;
        int searched;

        Writer(String prefix) {
            this.prefix = prefix;
        }
    }

    Transcript(List<String> labels) {
        labels.forEach(label -> writers.add(new Writer(bytesOf("[" + label + "] "))));
        if (labels.isEmpty()) {
            writers.add(new Writer(""));
        }
    }

    static String bytesOf(String text) {
        return new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1);
    }

    /** Looks for {@code pattern} from now on, each time that {@code trigger} is printed and when asked. */
    void seek(@Nullable Pattern pattern, int trigger) {
        wanted = pattern;
        lastByte = trigger;
        found = false;
        writers.forEach(writer -> writer.searched = 0);
    }

    /** Says whether this byte completes what is sought. */
    boolean add(int source, int value) {
        char next = (char) (value & 0xFF);
        if (next == '\r') {
            return false;
        }
        Writer writer = writers.get(source);
        writer.text.append(writer.inLine ? "" : writer.prefix).append(next);
        writer.inLine = next != '\n';
        if (writer.text.length() > MOST_KEPT) {
            pass(writer, MOST_KEPT / 2);
        }
        return next == lastByte && search(writer);
    }

    boolean isFound() {
        writers.forEach(this::search);
        return found;
    }

    private boolean search(Writer writer) {
        if (wanted == null || found) {
            return false;
        }
        Matcher matcher = wanted.matcher(writer.text).useAnchoringBounds(false).useTransparentBounds(true);
        found = matcher.region(Math.max(0, writer.searched - LOOK_BACK), writer.text.length())
                .find();
        writer.searched = writer.text.length();
        if (found) {
            pass(writer, matcher.end());
        }
        return found;
    }

    private static void pass(Writer writer, int length) {
        writer.text.delete(0, length);
        writer.searched = Math.max(0, writer.searched - length);
    }
}
