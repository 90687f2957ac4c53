package hirtos.emu.console.shell;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.time.Time;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What follows a command's name, taken from left to right. Whatever is wrong is a {@link BadInputException}. */
public final class Line {
    private static final int MOST_PARTS = 1000;
    private static final Pattern ESCAPE = Pattern.compile("x(\\p{XDigit}{2})|[nrte0\\\\\"']");
    private static final String ESCAPE_LETTERS = "nrte0\\\"'";
    private static final String ESCAPED = "\n\r\t\033\0\\\"'";

    private final Path folder;
    private String rest;
    private int parts;

    Line(String text, Path folder) {
        this.rest = text.strip();
        this.folder = folder;
    }

    /** The folder that paths are relative to. */
    public Path folder() {
        return folder;
    }

    public boolean hasMore() {
        return !rest.isEmpty() && !rest.startsWith("#");
    }

    /** The letters after the slash of {@code print/x}, or nothing. */
    public String format() {
        return rest.startsWith("/") ? word("a format").substring(1) : "";
    }

    /** Takes the next word if it is {@code keyword}, in any letter case. */
    public boolean accept(String keyword) {
        boolean found = rest.substring(0, wordEnd()).equalsIgnoreCase(keyword);
        if (found) {
            take(keyword.length());
        }
        return found;
    }

    /** The next word, which quotes may hold together. {@code what} names it, should it be missing. */
    public String word(String what) {
        require(what);
        if (!isQuoted()) {
            return take(wordEnd());
        }
        String quoted = take(closing(0) + 1);
        return quoted.substring(1, quoted.length() - 1);
    }

    public Optional<String> optionalWord() {
        return hasMore() ? Optional.of(word("a word")) : Optional.empty();
    }

    /** A place in the code. As in GDB, quotes may hold just the file of {@code file:line}. */
    String place() {
        String word = word("a function, file:line or address");
        return rest.startsWith(":") ? word + take(wordEnd()) : word;
    }

    Optional<String> optionalPlace() {
        return hasMore() ? Optional.of(place()) : Optional.empty();
    }

    public List<String> words() {
        List<String> words = new ArrayList<>();
        while (hasMore()) {
            words.add(word("a word"));
        }
        return words;
    }

    /** A whole number from 0, in decimal or hexadecimal. */
    public int number(String what) {
        String word = word(what);
        if (!word.matches("[0-9]{1,9}|0[xX]\\p{XDigit}{1,7}")) {
            throw new BadInputException("expected " + what + ", not '" + word + "'");
        }
        return word.matches("[0-9]+") ? Integer.parseInt(word) : Integer.decode(word);
    }

    /** In picoseconds. The unit may be a word of its own. */
    public long time() {
        String word = word("a time such as 10ms");
        return Time.parse(word.matches("[0-9.]+") && hasMore() ? word + take(wordEnd()) : word);
    }

    /** A text in quotes, with C's escapes, as UTF-8. */
    public byte[] text() {
        require("a text in quotes");
        if (!isQuoted()) {
            throw new BadInputException("expected a text in quotes, not '" + rest + "'");
        }
        String quoted = word("a text");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        int from = 0;
        for (int slash = quoted.indexOf('\\'); slash >= 0; slash = quoted.indexOf('\\', from)) {
            bytes.writeBytes(quoted.substring(from, slash).getBytes(StandardCharsets.UTF_8));
            Matcher escape = ESCAPE.matcher(quoted).region(slash + 1, quoted.length());
            if (!escape.lookingAt()) {
                throw new BadInputException("unknown escape " + quoted.substring(slash, slash + 2)
                        + "; use \\n, \\r, \\t, \\e, \\0, \\\\, \\\" or \\xHH");
            }
            bytes.write(
                    escape.group(1) == null
                            ? ESCAPED.charAt(ESCAPE_LETTERS.indexOf(escape.group()))
                            : Integer.parseInt(escape.group(1), 16));
            from = escape.end();
        }
        bytes.writeBytes(quoted.substring(from).getBytes(StandardCharsets.UTF_8));
        return bytes.toByteArray();
    }

    /** What stands between two slashes, if a slash comes next. */
    Optional<String> regex() {
        if (!rest.startsWith("/")) {
            return Optional.empty();
        }
        String slashed = take(closing(0) + 1);
        return Optional.of(slashed.substring(1, slashed.length() - 1));
    }

    /** All that is left before any comment, as it was written. */
    public String rest(String what) {
        require(what);
        int end = 0;
        while (end < rest.length() && rest.charAt(end) != '#') {
            // An apostrophe may also be part of a name or a number.
            boolean quote = rest.charAt(end) == '"' || rest.startsWith("'#'", end) || rest.startsWith("'\"'", end);
            end = (quote ? closing(end) : end) + 1;
        }
        return take(end).strip();
    }

    void end() {
        if (hasMore()) {
            throw new BadInputException("unexpected '" + rest + "'");
        }
    }

    private void require(String what) {
        if (!hasMore()) {
            throw new BadInputException("expected " + what);
        }
    }

    private boolean isQuoted() {
        return rest.startsWith("\"") || rest.startsWith("'");
    }

    private int closing(int opening) {
        char mark = rest.charAt(opening);
        int at = opening + 1;
        while (at < rest.length() && rest.charAt(at) != mark) {
            at += rest.charAt(at) == '\\' ? 2 : 1;
        }
        if (at >= rest.length()) {
            throw new BadInputException("the closing " + mark + " is missing");
        }
        return at;
    }

    private int wordEnd() {
        int end = 0;
        while (end < rest.length() && !Character.isWhitespace(rest.charAt(end)) && rest.charAt(end) != '#') {
            end++;
        }
        return end;
    }

    private String take(int length) {
        if (++parts > MOST_PARTS) {
            throw new BadInputException("a command has more than " + MOST_PARTS + " words");
        }
        String taken = rest.substring(0, length);
        if (taken.indexOf('\uFFFD') >= 0) {
            throw new BadInputException(taken + " is not UTF-8; save the script as UTF-8");
        }
        rest = rest.substring(length).strip();
        return taken;
    }
}
