package hirtos.emu.console.command;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.shell.Language;
import hirtos.emu.console.shell.Verb;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ConsoleReferenceTest {
    private final Language language = ConsoleLanguage.create();

    @Test
    void theManualEndsWithEveryCommandAsHelpGivesIt() throws IOException {
        StringBuilder reference = new StringBuilder("## Commands\n");
        language.groups().forEach((heading, verbs) -> {
            reference.append("\n### " + heading + "\n\n| Command | Also | Does | Example |\n|---|---|---|---|\n");
            verbs.forEach(verb -> reference.append(row(verb)));
        });
        Path expected = Files.writeString(Path.of("target/commands.md"), reference);

        assertThat(Files.readString(Path.of("../docs/console.md")).endsWith(reference.toString()))
                .as("docs/console.md ends with the text of console/%s", expected)
                .isTrue();
    }

    @Test
    void everyExampleIsAValidUseOfItsCommand() {
        for (Verb verb : language.verbs()) {
            assertThat(verb.example().split("[ /]", 2)[0]).isIn(verb.names());
            assertThat(language.parse(verb.example(), Path.of(""))).isPresent();
        }
    }

    private static String row(Verb verb) {
        String forms = verb.shortForms().stream().map(form -> "`" + form + "`").collect(Collectors.joining(", "));
        return Stream.of("`" + verb.usage() + "`", forms, verb.summary(), "`" + verb.example() + "`")
                .map(cell -> cell.replace("|", "\\|"))
                .collect(Collectors.joining(" | ", "| ", " |\n"));
    }
}
