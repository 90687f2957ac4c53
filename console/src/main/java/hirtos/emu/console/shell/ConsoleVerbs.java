package hirtos.emu.console.shell;

import hirtos.emu.console.io.Table;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;

/** The commands about the console itself. */
public final class ConsoleVerbs {
    private ConsoleVerbs() {}

    public static List<Verb> all() {
        return List.of(
                Verb.of("help h ?", "[COMMAND]", "List the commands, or explain one", "help expect", line -> {
                    Optional<String> name = line.optionalWord();
                    return session -> session.answer(name.map(session.language()::verb)
                            .map(ConsoleVerbs::explain)
                            .orElseGet(() -> list(session.language())));
                }),
                Verb.of("echo", "\"TEXT\"", "Print a line", "echo \"booted\"", line -> {
                    String text = new String(line.text(), StandardCharsets.UTF_8);
                    return session -> session.answer(text);
                }),
                Verb.of("quit q exit", "", "Leave the console, or end the script", "quit", line -> Session::quit));
    }

    private static String explain(Verb verb) {
        String forms = verb.shortForms().isEmpty() ? "" : "\n  Also:    " + String.join(", ", verb.shortForms());
        return verb.usage() + "\n  " + verb.summary() + "." + forms + "\n  Example: " + verb.example();
    }

    private static String list(Language language) {
        StringBuilder text = new StringBuilder();
        language.groups().forEach((heading, verbs) -> {
            Table table = new Table();
            verbs.forEach(verb -> table.row("  " + String.join(", ", verb.names()), verb.summary()));
            text.append(heading).append('\n').append(table).append('\n');
        });
        return text + "'help COMMAND' gives its operands and an example.";
    }
}
