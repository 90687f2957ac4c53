package hirtos.emu.console.command;

import static hirtos.emu.console.command.Invocation.cli;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.command.Invocation.Result;
import hirtos.emu.samples.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

class TestCommandTest {
    @TempDir
    Path folder;

    private Path script(String name, String commands) throws IOException {
        Files.createDirectories(folder.resolve(name).getParent());
        return Files.writeString(folder.resolve(name), commands.replace(';', '\n'));
    }

    @Test
    void everySampleHasAScriptThatPasses() {
        Result result = cli("test", "../samples/firmware", "--jobs", 2);

        assertThat(result.status()).as(result.out()).isZero();
        Sample.all().forEach(sample -> assertThat(result.out()).contains("/" + sample.name() + ".emu\n"));
    }

    @Test
    void aFailureShowsItsLineTheLastOutputAndEachCore() throws IOException {
        Path script = script("a.emu", "load hello --cores 2;;expect \"Goodbye\" within 1ms");
        Result result = cli("test", folder);

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out())
                .contains(script + ":3: expected \"Goodbye\" within 1ms", "| [1] Thread", "core 0", "core 1")
                .endsWith("0 passed, 1 failed\n");
    }

    @Test
    void aGuestThatNeverStopsMeetsTheTimeLimit() throws IOException {
        Result result = cli("test", script("a.emu", "load shell;continue"), "--max-time", "20ms");

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out()).contains("a.emu:2: ", "time limit of 20ms");
    }

    @Test
    void aFaultThatNothingLooksAtFails() throws IOException {
        Result result = cli("test", script("a.emu", "load deadlock;continue"));

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out()).contains("a.emu:2: deadlock");
    }

    @Test
    void anAssertAnswersForTheGuestThatItLooksAtAndNoOther() throws IOException {
        script("a.emu", "load deadlock;continue;load protection-fault;continue;assert $exit == 125");
        script("b.emu", "load deadlock;continue;reverse-step 10;assert $cycles > 0");
        assertThat(cli("test", folder).out()).contains("a.emu:2: deadlock", "1 passed, 1 failed");
    }

    @Test
    void aSleepingGuestThatHasJustBeenSentInputHasNotEnded() throws IOException {
        script("a.emu", "load uart-driver;continue;send \"hi\\n\";run 1ms");
        assertThat(cli("test", folder).out()).contains("1 passed");
    }

    @Test
    void aStatusOfOneIsNotTakenForForbiddenText() throws IOException {
        script("a.emu", "load hello --fail-on Oops --expect Goodbye;continue;assert $exit == 1");
        assertThat(cli("test", folder).out()).contains("1 passed");
    }

    @Test
    void shardsShareOutEachScriptOnce() throws IOException {
        for (String name : List.of("a.emu", "b.EMU", "deep/er/c.emu", "d.txt")) {
            script(name, "echo \"x\"");
        }

        assertThat(cli("test", folder, folder.resolve("a.emu"), "--shard", "1/2")
                        .out())
                .contains("a.emu", "c.emu", "2 passed");
        assertThat(cli("test", folder, "--shard", "2/2").out()).contains("b.EMU", "1 passed");
        assertThat(cli("test", folder, "--shard", "4/4").status()).isZero();
        assertThat(cli("test", folder, "--shard", "0/2").status()).isEqualTo(2);
        assertThat(cli("test", folder, "--shard", "3/2").status()).isEqualTo(2);
    }

    @Test
    void findingNoScriptIsAnError() {
        assertThat(cli("test", folder))
                .isEqualTo(new Result(2, "", "hirtos-emu: found no .emu script in " + folder + "\n"));
    }

    @Test
    void theXmlIsWellFormedWhateverTheGuestPrints() throws Exception {
        script("<a&b>.emu", "load uart-driver;send \"<&]]>\\x01\\e\\xff\\xef\\xbf\\xbf\\n\";expect \"<never>\"");
        script("bad.emu", "lode hello");
        script("good.emu", "echo \"x\"");
        Path xml = folder.resolve("results.xml");

        assertThat(cli("test", folder, "--junit", xml).status()).isEqualTo(2);
        Element root = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(xml.toFile())
                .getDocumentElement();
        assertThat(Stream.of("tests", "failures", "errors").map(root::getAttribute))
                .containsExactly("3", "1", "1");
        assertThat(root.getElementsByTagName("failure").item(0).getTextContent())
                .contains("<a&b>.emu:3: expected \"<never>\"", "<&]]>\\x01\\x1b\uFFFD\uFFFD");
    }
}
