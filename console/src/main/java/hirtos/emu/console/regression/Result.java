package hirtos.emu.console.regression;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/**
 * How one script went.
 *
 * @param message begins with the file and line; empty for a pass
 * @param details the guest's last lines, and where each core was
 * @param output all that the script and its guest printed, or the end of it
 */
public record Result(Path script, Kind kind, String message, String details, String output, long wallNanos) {
    /** A failure is the guest's doing. An error is a script that could not be carried out. */
    public enum Kind {
        PASS,
        FAIL,
        ERROR
    }

    static long count(List<Result> results, Kind kind) {
        return results.stream().filter(result -> result.kind() == kind).count();
    }

    /** For a person: one line for a pass, and otherwise all that is known. */
    String describe() {
        String heading = String.format(Locale.ROOT, "%-5s %s\n", kind, script);
        return printable(kind == Kind.PASS ? heading : heading + message.indent(2) + details.indent(2));
    }

    /** Spells out the characters that XML forbids or a terminal would obey. */
    static String printable(String text) {
        StringBuilder safe = new StringBuilder();
        text.replace("\r\n", "\n").codePoints().forEach(c -> {
            if (Character.isISOControl(c) && c != '\n' && c != '\t') {
                safe.append(String.format(Locale.ROOT, "\\x%02x", c));
            } else {
                boolean illegal = c == 0xFFFE || c == 0xFFFF || Character.getType(c) == Character.SURROGATE;
                safe.appendCodePoint(illegal ? 0xFFFD : c);
            }
        });
        return safe.toString();
    }
}
