package hirtos.emu.console.command;

import static hirtos.emu.console.command.Invocation.cli;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.command.Invocation.Result;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A report takes the place of an earlier one only when it is whole. */
@EnabledOnOs(OS.LINUX)
class ReportFilesTest {
    private static final List<String> REPORTS =
            List.of("stats", "trace", "trace-text", "timing", "coverage", "profile");
    private static final String ALL =
            REPORTS.stream().map(name -> " --" + name + " " + name).collect(Collectors.joining());
    private static final String EARLIER = "an earlier report";

    @TempDir
    Path folder;

    @Test
    void aFullDiskLeavesEveryEarlierReport() throws IOException, InterruptedException {
        for (String name : REPORTS) {
            Files.writeString(folder.resolve(name), EARLIER);
        }
        Files.writeString(folder.resolve("junit"), EARLIER);
        Files.writeString(folder.resolve("a.emu"), "print 1 + 1");

        String printed = Child.run(
                folder,
                "ulimit -f 0; \"$@\" run hello --max-time 1ms" + ALL
                        + "; echo status $?; \"$@\" test a.emu --junit junit; echo status $?");

        assertThat(printed)
                .containsPattern(
                        "(?s)cannot write stats: File too large\nstatus 2\n.*cannot write junit: File too large\nstatus 2\n");
        assertThat(folder.toFile().listFiles(file -> !file.getName().equals("a.emu")))
                .hasSize(REPORTS.size() + 1)
                .allSatisfy(file -> assertThat(file).hasContent(EARLIER));
    }

    @Test
    void aFullDiskLeavesNoPartOfAProject() throws IOException, InterruptedException {
        Files.writeString(Files.createDirectory(folder.resolve("src")).resolve("mine.c"), EARLIER);

        String printed = Child.run(folder, "ulimit -f 8; \"$@\" new . --board esp32c3; \"$@\" new a/b --board esp32c3");

        assertThat(printed.lines()).hasSize(2).allMatch(line -> line.endsWith("File too large"));
        assertThat(folder.toFile().list()).containsExactly("src");
        assertThat(folder.resolve("src").toFile().list()).containsExactly("mine.c");
    }

    @Test
    void testsEndWhenTheirResultsCannotBeShown() throws IOException {
        Files.writeString(folder.resolve("a.emu"), "print 1");
        Files.writeString(folder.resolve("b.emu"), "print 2");

        try (OutputStream full = new FileOutputStream("/dev/full")) {
            Result result =
                    new Invocation().writing(full).execute("test", folder, "--junit", folder.resolve("all.xml"));

            assertThat(result.status()).isEqualTo(2);
            assertThat(result.err()).containsOnlyOnce("cannot write to standard output");
        }
        assertThat(folder.resolve("all.xml")).content().contains("tests=\"2\"", "skipped=\"1\"");
    }

    @Test
    void aBuildThatCtrlCStopsDoesNotBlameTheCompiler() throws IOException {
        Path source = Files.writeString(folder.resolve("a.c"), "#error as if the compiler had been stopped");
        Path image = Files.writeString(folder.resolve("a.elf"), EARLIER);
        Invocation invocation = new Invocation();
        invocation.interruption.complete(130);

        Result result = invocation.execute("build", "--board", "rv32-virt", "-o", image, source);

        assertThat(result.status()).isEqualTo(130);
        assertThat(result.err()).endsWith("interrupted, so " + image + " was not written\n");
        assertThat(image).hasContent(EARLIER);
    }

    @Test
    void aTraceThatNobodyReadsEndsAnEndlessRun() throws IOException, InterruptedException {
        new Guest().spin().in(folder);
        String trace = "(\"$@\" run guest.bin --board rv32-virt --trace-events instructions --trace-text ";

        assertThat(Child.run(
                        folder,
                        trace + "/dev/stdout; echo $? >&2) | head -1 >/dev/null; " + trace
                                + "- 2>&1; echo $? >&2) | head -1 >/dev/null"))
                .isEqualTo("141\n141\n");
    }

    @ParameterizedTest
    @CsvSource({"kill -INT $pid, 130", "kill -TERM $pid; kill -INT $pid, (130|143)"})
    void signalsLeaveAWholeReportOfTheRunSoFar(String signals, String status) throws IOException, InterruptedException {
        new Guest().print("running\n").spin().in(folder);
        Files.writeString(folder.resolve("trace"), EARLIER);

        // A process inherits an ignored SIGINT, as in a shell's background job.
        String printed = Child.run(folder, """
                (sh -c 'echo $$; exec env --default-signal=INT "$@"' sh "$@" run guest.bin --board rv32-virt --trace trace
                    echo status $?) | (read pid; read line; SIGNALS; cat)
                """.replace("SIGNALS", signals));

        assertThat(printed).matches("(?s)hirtos-emu: interrupted at.*status " + status + "\n");
        assertThat(folder.resolve("trace")).content().contains("\"ph\":\"X\"").endsWith("\n]}\n");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("guest.bin", "trace");
    }

    @Test
    void aMistakeInOneOptionSparesTheOtherReports() throws IOException {
        Path trace = Files.writeString(folder.resolve("trace"), EARLIER);

        Result result = cli("run", "hello", "--trace", trace, "--profile", folder.resolve("absent/profile"));

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("its folder does not exist");
        assertThat(trace).hasContent(EARLIER);
        assertThat(folder.toFile().list()).containsExactly("trace");
    }

    @Test
    void aReportKeepsItsLinkAndItsPermissions() throws IOException {
        Path real = Files.writeString(folder.resolve("real"), EARLIER);
        Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-r-----"));
        Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("real"));

        cli("run", new Guest().exit(3).in(folder), "--stats", link);

        assertThat(link).isSymbolicLink();
        assertThat(real).content().contains("\"exit\" : 3");
        assertThat(Files.getPosixFilePermissions(real)).isEqualTo(PosixFilePermissions.fromString("rw-r-----"));
    }

    @Test
    void scriptsThatCtrlCLeftOutAreReportedAsSkipped() throws IOException {
        Files.writeString(folder.resolve("a.emu"), "load hello");
        Invocation invocation = new Invocation();
        invocation.interruption.complete(130);

        assertThat(invocation
                        .execute("test", folder, "--junit", folder.resolve("all.xml"))
                        .status())
                .isEqualTo(130);
        assertThat(folder.resolve("all.xml")).content().contains("tests=\"1\"", "skipped=\"1\"", "<skipped/>");
    }

    @Test
    void aDashIsStandardErrorForEveryReport() throws IOException {
        Path script = Files.writeString(folder.resolve("a.emu"), "load bare-metal\ntrace mmio to -\ncontinue");

        assertThat(cli("run", "bare-metal", "--stats", "-").err()).contains("\"simulatedNanos\"");
        assertThat(cli("test", script, "--junit", "-").err()).contains("<testsuites ");
        assertThat(cli("console", "--script", script).err()).contains("write uart0.");
        assertThat(List.of(Path.of("-"), folder.resolve("-"))).noneMatch(Files::exists);
    }
}
