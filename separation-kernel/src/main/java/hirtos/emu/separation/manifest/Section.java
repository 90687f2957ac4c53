package hirtos.emu.separation.manifest;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.TextFiles;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** One TOML table, whose every complaint names the file and the line. */
final class Section {
    private final String file;
    private final TomlTable table;
    private final int line;
    private final String title;

    private Section(String file, TomlTable table, int line, String title) {
        this.file = file;
        this.table = table;
        this.line = line;
        this.title = title;
    }

    static Section parse(String file, byte[] bytes) {
        TomlParseResult result;
        try {
            result = Toml.parse(TextFiles.decode(bytes));
        } catch (StackOverflowError e) {
            throw new BadInputException(file + ":1: not valid TOML: it is nested too deeply", e);
        } catch (RuntimeException | AssertionError e) {
            // The library trips over some malformed text, such as a bad escape in a table's name.
            throw new BadInputException(file + ":1: not valid TOML", e);
        }
        if (result.hasErrors()) {
            TomlParseError error = result.errors().get(0);
            throw new BadInputException(
                    file + ":" + error.position().line() + ": not valid TOML: " + error.getMessage());
        }
        return new Section(file, result, 1, "the manifest");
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
        return new BadInputException(file + ":" + lineOf(key) + ": " + cause);
    }

    /** The table's own line if the key is absent. */
    int lineOf(String key) {
        TomlPosition position = table.inputPositionOf(List.of(key));
        return position == null ? line : position.line();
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
