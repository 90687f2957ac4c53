package hirtos.emu.console.shell;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the guest has printed and no {@code expect} has yet passed, a character for each byte and without carriage
 * returns. Each core or partition has a text of its own, so that one cannot break up another's. How far each
 * has got is saved with the machine, so text that is gone back over can be expected again.
 */
final class Transcript implements Stateful {
    private static final int MOST_KEPT = 1 << 22;
    /** How far before the new output a match may begin. */
    private static final int LOOK_BACK = 1024;

    /** How many characters one search may look at. An expression that backtracks without end is given up there. */
    private static final long MOST_LOOKS = 200_000_000;

    private final List<Writer> writers = new ArrayList<>();
    private @Nullable Pattern wanted;
    private int lastByte;
    private boolean found;
    private boolean givenUp;

    /** A text that counts how often it is looked at. */
    private static final class Metered implements CharSequence {
        private final CharSequence text;
        private long looks;

        Metered(CharSequence text) {
            this.text = text;
        }

        @Override
        public char charAt(int index) {
            if (++looks > MOST_LOOKS) {
                throw new CancellationException();
            }
            return text.charAt(index);
        }

        @Override
        public int length() {
            return text.length();
        }

        @Override
        public CharSequence subSequence(int start, int end) {
            return text.subSequence(start, end);
        }

        @Override
        public String toString() {
            return text.toString();
        }
    }

    private static final class Writer {
        final String prefix;
        boolean inLine;

        /** The characters from {@code start} on. Those from {@code end} on lie in the future. */
        final StringBuilder text = new StringBuilder();

        // These count from the beginning of the run.
        long start;
        long passed;
        long searched;
        long end;

        Writer(String prefix) {
            this.prefix = prefix;
        }

        void put(char next) {
            if (end - start < text.length()) {
                text.setCharAt((int) (end - start), next);
            } else {
                text.append(next);
            }
            end++;
            if (end - start > MOST_KEPT) {
                text.delete(0, MOST_KEPT / 2);
                start += MOST_KEPT / 2;
            }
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
        givenUp = false;
        writers.forEach(writer -> writer.searched = 0);
    }

    /** Says whether this byte completes what is sought. */
    boolean add(int source, int value) {
        char next = (char) (value & 0xFF);
        if (next == '\r') {
            return false;
        }
        Writer writer = writers.get(source);
        for (int i = 0; !writer.inLine && i < writer.prefix.length(); i++) {
            writer.put(writer.prefix.charAt(i));
        }
        writer.put(next);
        writer.inLine = next != '\n';
        return next == lastByte && search(writer);
    }

    boolean isFound() {
        writers.forEach(this::search);
        if (givenUp) {
            throw new BadInputException(
                    "the regular expression takes too many steps on this output; avoid repeating a group, as in [\\s\\S]* for (.|\\n)*");
        }
        return found;
    }

    private boolean search(Writer writer) {
        if (wanted == null || found || givenUp) {
            return false;
        }
        long from = Math.max(writer.start, writer.passed);
        CharSequence rest = new Metered(
                CharBuffer.wrap(writer.text, (int) (from - writer.start), (int) (writer.end - writer.start)));
        Matcher matcher = wanted.matcher(rest).useAnchoringBounds(false).useTransparentBounds(true);
        int back = LOOK_BACK + wanted.pattern().length();
        try {
            found = matcher.region((int) Math.max(0, writer.searched - from - back), rest.length())
                    .find();
        } catch (CancellationException | StackOverflowError e) {
            // The guest is in the middle of an instruction, so it is halted first.
            givenUp = true;
            return true;
        }
        writer.searched = writer.end;
        if (found) {
            writer.passed = from + matcher.end();
        }
        return found;
    }

    /** Call before running on from where the machine now is, which may be before the last match. */
    void settle() {
        writers.forEach(writer -> writer.passed = Math.min(writer.passed, writer.end));
    }

    @Override
    public void exchange(State state) {
        for (Writer writer : writers) {
            writer.inLine = state.of(writer.inLine);
            writer.end = state.of(writer.end);
            if (writer.end < writer.start || writer.end > writer.start + writer.text.length()) {
                writer.text.setLength(0);
                writer.start = writer.end;
            }
        }
    }
}
