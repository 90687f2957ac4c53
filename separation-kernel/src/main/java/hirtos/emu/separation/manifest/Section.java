package hirtos.emu.separation.manifest;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.TextFiles;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** One TOML table, whose every complaint names the file and the line. */
final class Section {
    private static final String PATH_ADVICE = "; in a path, write / for \\";

    private static final int DEEPEST = 32;

    /** A comment, a string on one line, or a bracket outside them. */
    private static final Pattern STRUCTURE =
            Pattern.compile("#[^\\n]*+|\"(?:\\\\.|[^\"\\\\\\n])*+\"?|'[^'\\n]*+'?|[\\[\\]{}]");

    private record Source(String name, List<String> lines) {}

    private final Source file;
    private final TomlTable table;
    private final int line;
    private final String title;

    /** Keys whose complaints are about one element of a list, with its line. */
    private final Map<String, Integer> elementLines = new HashMap<>();

    private Section(Source file, TomlTable table, int line, String title) {
        this.file = file;
        this.table = table;
        this.line = line;
        this.title = title;
    }

    static Section parse(String file, byte[] bytes) {
        String text = TextFiles.decode(bytes);
        requireShallow(file, text);
        List<String> lines = List.of(text.split("\n", -1));
        TomlParseResult result = tryToParse(text)
                .orElseThrow(() -> new BadInputException(file + ":" + firstUnreadable(lines)
                        + ": not valid TOML: it has a bad escape, or is nested too deeply" + PATH_ADVICE));
        if (result.hasErrors()) {
            TomlParseError error = Collections.min(
                    result.errors(),
                    Comparator.comparingInt(each -> each.position().line()));
            String cause = Objects.requireNonNullElse(error.getMessage(), "");
            String advice = cause.contains("escape") ? PATH_ADVICE : "";
            throw new BadInputException(file + ":" + error.position().line() + ": not valid TOML: " + cause + advice);
        }
        return new Section(new Source(file, lines), result, 1, "the manifest");
    }

    /** The library's time and memory grow much faster than the depth. */
    private static void requireShallow(String file, String text) {
        int depth = 0;
        for (Matcher part = STRUCTURE.matcher(text); part.find(); ) {
            char first = text.charAt(part.start());
            depth = first == '[' || first == '{'
                    ? depth + 1
                    : first == ']' || first == '}' ? Math.max(0, depth - 1) : depth;
            if (depth > DEEPEST) {
                long line = text.substring(0, part.end()).lines().count();
                throw new BadInputException(
                        file + ":" + line + ": not valid TOML: it is nested too deeply; the limit is " + DEEPEST);
            }
        }
    }

    /** The library trips over some malformed text, such as a bad escape in a table's name, and does not say where. */
    private static Optional<TomlParseResult> tryToParse(String text) {
        try {
            return Optional.of(Toml.parse(text));
        } catch (RuntimeException | AssertionError | StackOverflowError e) {
            return Optional.empty();
        }
    }

    /** By bisection: the line without which the start of the text would not trip the library. */
    private static int firstUnreadable(List<String> lines) {
        int good = 0;
        int bad = lines.size();
        while (bad - good > 1) {
            int middle = (good + bad) / 2;
            if (tryToParse(String.join("\n", lines.subList(0, middle)) + "\n").isPresent()) {
                good = middle;
            } else {
                bad = middle;
            }
        }
        return bad;
    }

    /** The same table, but a complaint about {@code key} has the line on which its list holds {@code text}. */
    Section atElement(String key, String text) {
        Section placed = new Section(file, table, line, title);
        Pattern quoted = Pattern.compile("^[^#]*[\"']" + Pattern.quote(text) + "[\"']");
        IntStream.rangeClosed(lineOf(key), file.lines.size())
                .filter(number -> quoted.matcher(file.lines.get(number - 1)).find())
                .findFirst()
                .ifPresent(number -> placed.elementLines.put(key, number));
        return placed;
    }

    /** Refuses any other key. */
    void allow(String... known) {
        for (String key : keys()) {
            if (!List.of(known).contains(key)) {
                throw error(key, "unknown key '" + key + "' in " + title + "; " + Names.suggest(key, List.of(known)));
            }
        }
    }

    /** In the file's order. */
    List<String> keys() {
        return table.keySet().stream()
                .sorted(Comparator.comparingInt(this::lineOf).thenComparing(key -> key))
                .toList();
    }

    boolean has(String key) {
        return table.contains(List.of(key));
    }

    String text(String key) {
        return value(key, String.class, "a string in quotes");
    }

    boolean flag(String key) {
        return has(key) && value(key, Boolean.class, "true or false");
    }

    long number(String key, long least, long most) {
        long value = value(key, Long.class, "a whole number");
        if (value < least || value > most) {
            LongFunction<String> shown =
                    n -> most > Integer.MAX_VALUE && n > 9 ? "0x" + Long.toHexString(n) : Long.toString(n);
            throw error(
                    key,
                    "'" + key + "' must be from " + shown.apply(least) + " to " + shown.apply(most) + ", not "
                            + shown.apply(value));
        }
        return value;
    }

    int number(String key, int least, int most, int otherwise) {
        return has(key) ? (int) number(key, least, most) : otherwise;
    }

    /** None if the key is absent. */
    List<String> texts(String key) {
        return elements(key, String.class, "a list of strings, as in [\"name\"]");
    }

    Section section(String key, String form) {
        return new Section(file, value(key, TomlTable.class, form), lineOf(key), "'" + key + "'");
    }

    /** None if the key is absent. */
    List<Section> sections(String key, String form) {
        List<Section> sections = new ArrayList<>();
        for (TomlTable element : elements(key, TomlTable.class, form)) {
            // The library places an inline table where the one before it ended, which may be a line too early.
            int start = Objects.requireNonNull(table.getArray(List.of(key)))
                    .inputPositionOf(sections.size())
                    .line();
            Section placed = new Section(file, element, start, "");
            boolean inline = !form.contains("[[") && !element.isEmpty();
            sections.add(new Section(
                    file, element, inline ? placed.lineOf(placed.keys().get(0)) : start, "this '" + key + "'"));
        }
        return sections;
    }

    /** Gives what {@code action} does, and puts the line of {@code key} on its complaint. */
    <T> T at(String key, Supplier<T> action) {
        try {
            return action.get();
        } catch (BadInputException e) {
            throw error(key, Objects.requireNonNullElse(e.getMessage(), ""));
        }
    }

    BadInputException error(String key, String cause) {
        return new BadInputException(file.name + ":" + lineOf(key) + ": " + cause);
    }

    /** The table's own line if the key is absent. */
    int lineOf(String key) {
        TomlPosition position = table.inputPositionOf(List.of(key));
        return position == null ? line : elementLines.getOrDefault(key, position.line());
    }

    private <T> List<T> elements(String key, Class<T> type, String form) {
        List<Object> elements = has(key) ? value(key, TomlArray.class, form).toList() : List.of();
        if (!elements.stream().allMatch(type::isInstance)) {
            throw error(key, "'" + key + "' must be " + form);
        }
        return elements.stream().map(type::cast).toList();
    }

    private <T> T value(String key, Class<T> type, String form) {
        Object value = table.get(List.of(key));
        if (!type.isInstance(value)) {
            throw error(key, value == null ? title + " needs '" + key + "'" : "'" + key + "' must be " + form);
        }
        return type.cast(value);
    }
}
