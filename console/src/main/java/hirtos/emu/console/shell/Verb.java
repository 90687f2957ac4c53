package hirtos.emu.console.shell;

import java.util.List;
import java.util.function.Function;

/**
 * One command of the language.
 *
 * @param names the full name, then its short forms
 * @param operands how they are written, such as {@code WHERE [if EXPR]}
 * @param summary one line, without a full stop
 * @param example a line that parses
 * @param parser checks the rest of a line without a machine; it must take all of it
 */
public record Verb(List<String> names, String operands, String summary, String example, Function<Line, Action> parser) {
    /** {@code names} are separated by spaces, as in {@code "continue c"}. */
    public static Verb of(
            String names, String operands, String summary, String example, Function<Line, Action> parser) {
        return new Verb(List.of(names.split(" ")), operands, summary, example, parser);
    }

    public String name() {
        return names.get(0);
    }

    public List<String> shortForms() {
        return names.subList(1, names.size());
    }

    public String usage() {
        return (name() + (operands.startsWith("[/") ? "" : " ") + operands).strip();
    }
}
