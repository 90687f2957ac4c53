package hirtos.emu.console.command;

import static hirtos.emu.console.command.Invocation.cli;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.command.Invocation.Result;
import hirtos.emu.samples.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UsageTest {
    @TempDir
    Path folder;

    private static void assertRefused(Result result, String... mentions) {
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).startsWith("hirtos-emu: ").contains(mentions).hasLineCount(1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            walk                                    | 'walk' is not a command
            run                                     | IMAGE
            run hello extra                         | unexpected 'extra'; put quotes
            run hello --max-tim 1s                  | did you mean --max-time?
            run hello --max-time                    | --max-time
            run hello --max-time 5                  | --max-time: '5' is not a time
            run hello --cores 2 s                   | unexpected 's'
            run hello --cores many                  | --cores takes a whole number
            run hello --cores 0                     | --cores takes a whole number
            run hello --cores 5                     | 1 to 4 cores, not 5
            run hello --cores 1 --cores 2           | only once
            run hello --board pdp11                 | choose from rv32-virt
            run hello --engine eager                | jit, bytecode or interpreter
            run hello --clock 100                   | --clock takes a rate
            run hello --clock 5GHz                  | from 1MHz to 4GHz
            run hello --clock 1000001Hz             | whole kilohertz
            run hello --wait-states 2               | --wait-states takes data=N
            run hello --wait-states data=61         | data takes 0 to 60
            run hello --wait-states tcm=1           | has no tcm wait states
            benchmark --timing a.elf                | --console, --timing
            run hello --expect=                     | --expect needs some text
            run hello --files no/such               | no/such is not a folder
            run hello --stats no/such/stats.json    | --stats: cannot write no/such/stats.json
            run hello --load-address 0x80000000     | only for raw images
            run hello --load-address 0x100000000    | takes an address
            run helo                                | no such file or sample
            run missing.elf                         | missing.elf
            build -o a.elf a.c                      | --board
            build --board rv32-virt a.c             | -o
            build --board rv32-virt -o a.elf -O a.c | a.c: no such file
            build --board rv32-virt -o a.elf -- -lm | nothing to build
            benchmark                               | either ELF files or one of --overheads
            benchmark a.elf --ignore (              | is not a regex
            boards all                              | 'all'
            """)
    void badUsageGetsOneLineThatNamesTheCause(String line, String mention) {
        assertRefused(cli((Object[]) line.split(" ")), mention);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"--max-time 250 ms", "--max-time=250 ms", "--max-time 0.25s", "--clock 80 MHz --max-time .25 s"})
    void aUnitMayBeAWordOfItsOwn(String options) {
        Result result = cli((Object[]) ("run " + options + " hello").split(" "));
        Result scripted = new Invocation()
                .reading("load hello " + options + "\ncontinue\nassert $nanos == 250000000")
                .execute("console");

        assertThat(result.status()).isEqualTo(124);
        assertThat(result.err()).contains("250ms");
        assertThat(scripted.status()).as(scripted.err()).isZero();
    }

    @Test
    void noCommandPointsToTheHelp() {
        assertRefused(cli(), "--help");
    }

    @Test
    void aFileThatIsEmptyCutShortOrForAnotherProcessorIsNamed() throws IOException {
        byte[] elf = Sample.named("bare-metal").orElseThrow().image("rv32-virt");
        byte[] foreign = elf.clone();
        foreign[18] = 3; // e_machine = EM_386
        for (byte[] bytes : List.of(new byte[0], Arrays.copyOf(elf, 100), foreign)) {
            assertRefused(cli("run", Files.write(folder.resolve("bad.elf"), bytes)), "bad.elf");
        }
    }

    @Test
    void anImageOutsideMemoryIsRefusedWithItsAddress() throws IOException {
        Path image = new Guest().exit(0).in(folder);
        assertRefused(cli("run", image, "--board", "rv32-virt", "--load-address", "0x70000000"), "guest.bin", "0x7000");
    }

    @Test
    void statsNeverOverwriteTheImage() throws IOException {
        Path image = new Guest().exit(0).in(folder);
        assertRefused(cli("run", image, "--stats", image), "is the image");
        assertThat(image).isNotEmptyFile();
    }

    @Test
    void helpAndListsGoToStandardOutput() {
        assertThat(cli("--help").out()).contains("run ", "build ", "boards ", "samples ");
        assertThat(cli("run", "--help").out()).contains("--max-time", "--expect", "--realtime");
        assertThat(cli("build", "-h").status()).isZero();
        assertThat(cli("--version").out()).matches("hirtos-emu \\d+\\.\\d+\\.\\d+\n");
        assertThat(cli("boards").out()).contains("rv32-virt  ");
        assertThat(cli("samples").out()).contains("hello ", "inversion ", "bare-metal ");
    }

    @Test
    void theManualNamesEveryOption() throws IOException {
        String manual = Files.readString(Path.of("../docs/cli.md"));
        for (String command : List.of("run", "build", "benchmark")) {
            Matcher options =
                    Pattern.compile("--[a-z-]+").matcher(cli(command, "--help").out());
            assertThat(manual)
                    .contains(options.results().map(found -> found.group()).toList());
        }
    }
}
