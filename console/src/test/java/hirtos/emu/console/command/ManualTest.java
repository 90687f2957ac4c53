package hirtos.emu.console.command;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.command.Invocation.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The manual says what the product does. Its {@code sh} blocks are run by {@code .ci/ship}. */
class ManualTest {
    private static final Path ROOT = Path.of("..");
    private static final String PROMPT = "(emu) ";

    /** Addresses, shares of the processor, stack depths and the run that fails first, which move with the compiler. */
    private static final Pattern INCIDENTAL = Pattern.compile("0x\\p{XDigit}+|[\\d.]+%|\\d+/|Run \\d+");

    private static List<String> found(String regex, String text) {
        return Pattern.compile(regex)
                .matcher(text)
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private static List<String> blocks(String page, String languages) throws IOException {
        List<String> blocks = found("(?s)```(?:" + languages + ")\n(.*?)```", Files.readString(ROOT.resolve(page)));
        assertThat(blocks).isNotEmpty();
        return blocks;
    }

    private static List<Path> files(String folder) throws IOException {
        try (Stream<Path> all = Files.walk(ROOT.resolve(folder))) {
            return all.filter(Files::isRegularFile).toList();
        }
    }

    private static String essence(String text) {
        return INCIDENTAL.matcher(text).replaceAll("N").replaceAll(" +", " ");
    }

    /** A line of three dots stands for any lines. */
    @ParameterizedTest
    @ValueSource(strings = {"README.md", "docs/getting-started.md", "docs/debugging.md"})
    void anExcerptIsWhatItsCommandsPrint(String page) throws IOException {
        for (String block : blocks(page, "console")) {
            List<String> lines = block.lines().toList();
            StringBuilder typed = new StringBuilder();
            StringBuilder shown = new StringBuilder("(?s)");
            for (String line : lines.subList(1, lines.size())) {
                if (line.startsWith(PROMPT)) {
                    typed.append(line.substring(PROMPT.length())).append('\n');
                } else {
                    shown.append(line.equals("...") ? ".*" : Pattern.quote(essence(line) + "\n"));
                }
            }
            Object[] words = Arrays.stream(lines.get(0).split(" ")).skip(2).toArray();
            Result result = new Invocation().reading(typed.toString()).execute(words);
            assertThat(essence(result.out() + result.err())).matches(shown.toString());
        }
    }

    @Test
    void theGuideToExtendingQuotesAndNamesWhatExists() throws IOException {
        StringBuilder code = new StringBuilder();
        for (String module : List.of("emulator-core", "cortex-r52", "riscv-esp32c3", "hirtos-kernel", "console")) {
            for (Path file : files(module + "/src")) {
                if (file.toString().matches(".*\\.(java|inc|h)")) {
                    code.append(Files.readString(file).replaceAll("\\s", ""));
                }
            }
        }
        String page = "docs/extending.md";
        assertThat(blocks(page, "java|c")).allMatch(block -> code.indexOf(block.replaceAll("\\s", "")) >= 0);
        assertThat(found("`([A-Z]\\w+)`", Files.readString(ROOT.resolve(page))))
                .allMatch(name -> Stream.of("class", "interface", "enum", "record")
                        .anyMatch(kind -> code.indexOf(kind + name) >= 0));
    }

    @Test
    void everyLinkLeadsToAFileOrHeadingAndTheReadmeToEveryPage() throws IOException {
        Path readme = ROOT.resolve("README.md");
        List<Path> pages = new ArrayList<>(files("docs"));
        pages.removeIf(file -> !file.toString().endsWith(".md"));
        assertThat(pages).allSatisfy(page -> assertThat(readme).content().contains("(docs/" + page.getFileName()));
        pages.add(readme);
        for (Path page : pages) {
            assertThat(found("\\]\\(([\\w./-]+)[#)]", Files.readString(page)))
                    .allSatisfy(link -> assertThat(page.resolveSibling(link)).exists());
            for (String link : found("\\]\\(([\\w./-]*#[\\w-]+)\\)", Files.readString(page))) {
                String[] parts = link.split("#", -1);
                assertThat(anchors(parts[0].isEmpty() ? page : page.resolveSibling(parts[0])))
                        .as("%s in %s", link, page)
                        .contains(parts[1]);
            }
        }
    }

    private static List<String> anchors(Path page) throws IOException {
        return found("(?m)^#+ (.*)", Files.readString(page).toLowerCase(Locale.ROOT)).stream()
                .map(heading -> heading.replaceAll("[^\\w -]", "").replace(' ', '-'))
                .toList();
    }

    @Test
    void theConsolesFirstScriptPasses(@TempDir Path folder) throws IOException {
        String script = blocks("docs/console.md", "").get(0);
        Result result = Invocation.cli("test", Files.writeString(folder.resolve("first.emu"), script));

        assertThat(result.out()).endsWith("1 passed, 0 failed\n");
    }
}
