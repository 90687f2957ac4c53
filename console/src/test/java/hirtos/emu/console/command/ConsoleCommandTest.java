package hirtos.emu.console.command;

import static hirtos.emu.console.command.Invocation.cli;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.command.Invocation.Result;
import hirtos.emu.samples.Sample;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ConsoleCommandTest {
    @TempDir
    Path folder;

    private static Result piped(String commands) {
        return new Invocation().reading(commands.replace(';', '\n')).execute("console");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void aScriptFromWindowsWorksAsAFileAndThroughAPipe(String encoding) throws IOException {
        byte[] script = "\uFEFFLOAD\tbare-metal # start\r\n\r\n\tExpect \"Done\" WITHIN 1 s\r\nEcho \"a#b\""
                .getBytes(Charset.forName(encoding));
        Result result = cli("console", "--script", Files.write(folder.resolve("a.emu"), script));

        assertThat(result.status()).isZero();
        assertThat(result.out()).endsWith("Done\na#b\n");
        assertThat(new Invocation().reading(new ByteArrayInputStream(script)).execute("console"))
                .isEqualTo(result);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "contineu | did you mean continue?",
                "run 10 | is not a time",
                "send hello | a text in quotes",
                "send \"a\\q\" | unknown escape \\q",
                "expect \"a | closing \" is missing",
                "expect /(/ | not a regular expression",
                "expect \"a\" in 1s | unexpected 'in 1s'",
                "load hello --bord x | --board",
                "trace everything | nothing to trace",
                "break main if $exit | has no value while the guest runs",
                "pin 3 up | high, low or release"
            })
    void aBadLineIsNamedBeforeAnythingRuns(String line, String cause) throws IOException {
        Path script = Files.writeString(folder.resolve("a.emu"), "echo \"ran\"\n" + line);
        Result result = cli("console", "--script", script);

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains(script + ":2: ", cause);
    }

    @Test
    void aLegacyCodePageIsRefusedExceptInComments() {
        assertThat(piped("echo \"a\" # caf\u00e9;echo \"caf\u00e9\"").err()).contains("<stdin>:2: ", "is not UTF-8");
    }

    @Test
    void pathsAreRelativeToTheScript() throws IOException {
        Files.write(
                folder.resolve("my app.elf"),
                Sample.named("bare-metal").orElseThrow().image("rv32-virt"));
        Path script = Files.writeString(
                folder.resolve("a.emu"), "load \"my app.elf\" --profile p.txt\ntrace mmio to t.txt\ncontinue");

        assertThat(cli("console", "--script", script).status()).isZero();
        assertThat(folder.resolve("p.txt")).content().contains("main");
        assertThat(folder.resolve("t.txt")).content().contains("uart0");
    }

    @Test
    void expectStopsAtTheLastByteAndPassesWhatItMatched() {
        Result result = piped("load bare-metal;expect \"interrupt 2\";echo \"here\";expect \"interrupt 2\"");

        assertThat(result.out()).contains("Timer interrupt 2\nhere\n");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("<stdin>:4: expected \"interrupt 2\"", "exited with status 0");
    }

    @Test
    void expectFindsWhatAnEarlierCommandPrinted() {
        assertThat(piped("load bare-metal;continue;expect /interrupt [3-4]$/;expect \"Done\"")
                        .status())
                .isZero();
    }

    @Test
    void resetStartsAgainAtTimeZero() {
        Result result =
                piped("load shell;run 150ms;assert counter == 1;reset;assert $nanos == 0;run 50ms;assert !counter");

        assertThat(result.err()).isEmpty();
        assertThat(result.out()).contains("> \nThe shell is ready");
    }

    @Test
    void pacingChangesNoResult() {
        String commands = ";run 12ms;send \"uptime\\n\";expect \"ms\";print $cycles";

        assertThat(piped("load shell --realtime" + commands)).isEqualTo(piped("load shell" + commands));
    }

    @Test
    void forbiddenTextFailsAScript() {
        assertThat(piped("load bare-metal --fail-on Timer;continue").status()).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"rv32-virt, 16", "esp32c3, 21", "fvp-r52, 37"})
    void aRaisedInterruptReachesItsHandler(String board, int uart) {
        String start = "load uart-driver --board " + board + ";run 20ms;trace calls function on_uart;";

        assertThat(piped(start + "raise " + uart + ";run 20us").out()).contains("on_uart");
        assertThat(piped(start + "raise " + uart + ";lower " + uart + ";run 20us")
                        .out())
                .doesNotContain("on_uart");
        assertThat(piped(start + "raise 5000").err()).contains("there is no interrupt 5000");
    }

    @Test
    void ledsAndPinsAreShown() {
        assertThat(piped("load blinky;run 100ms;pin 3 high;leds;pins").out())
                .contains("LED 0  on")
                .containsPattern("pin 3 +high +input")
                .containsPattern("pin 8 +(high|low) +output");
        assertThat(piped("load hello;pins").err()).contains("this board has no pins");
    }

    @Test
    void timingIsMeasuredFromTheLoadOn() throws IOException {
        // The worker wakes at its start, and after 100, 200 and 300 ms.
        Path script = Files.writeString(
                folder.resolve("a.emu"),
                "load shell\nrun 350ms\nassert $count_worker == 4 && $worst_latency_worker < 100000\ntiming\ntimeline 1s");
        Result result = cli("console", "--script", script);

        assertThat(result.err()).isEmpty();
        assertThat(result.out()).containsPattern("(?s)worker.*worker");
    }

    @Test
    void withNoImageTheOptionsApplyToEachLoad() throws IOException {
        Path script = Files.writeString(folder.resolve("a.emu"), """
                load hello
                assert $r0 == $r0
                continue
                assert $exit == 124 && $nanos / 1000 == 2000
                load hello --board esp32c3
                assert $a0 == $a0
                """);
        Path stats = folder.resolve("stats.json");
        Result result = cli("console", "--script", script, "--board", "fvp-r52", "--max-time", "2ms", "--stats", stats);

        assertThat(result.status()).as(result.err()).isZero();
        assertThat(stats).content().contains("\"simulatedNanos\" : 0");
    }

    @Test
    void anOptionsUnitMayBeAWordOfItsOwn() {
        String commands = "load hello --max-time %s --clock %s;continue;print $cycles";

        assertThat(piped(commands.formatted("1.5 ms", "100 MHz")))
                .isEqualTo(piped(commands.formatted("1500us", "100MHz")));
        assertThat(cli("run", "--max-time", "250", "us", "hello").err()).contains("time limit at 250");
    }
}
