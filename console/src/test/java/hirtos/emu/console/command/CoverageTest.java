package hirtos.emu.console.command;

import static hirtos.emu.console.command.Invocation.cli;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import hirtos.emu.console.Firmware;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Coverage, the profile and the call trace of a program whose counts are known. */
class CoverageTest {
    private static final String SOURCE = "counted.c";

    @TempDir
    private Path folder;

    private List<String> record(String processor, String board, String options, Object... words) throws Exception {
        Firmware.build(folder, processor, SOURCE, "-g -O0 " + options);
        Path file = folder.resolve("record");
        List<Object> line =
                new ArrayList<>(List.of("run", folder.resolve("app.elf"), "--board", board, "--max-time", "200us"));
        line.addAll(List.of(words));
        line.add(file);
        assertThat(cli(line.toArray()).status()).isEqualTo(124);
        return Files.readAllLines(file);
    }

    private String tool(String... command) throws IOException, InterruptedException {
        Process process;
        try {
            process = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            return abort(command[0] + " is not installed");
        }
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(process.waitFor()).as(output).isZero();
        return output;
    }

    private static Map<Integer, Long> counts(String text, String pattern, int line, int count) {
        Map<Integer, Long> counts = new TreeMap<>();
        Pattern.compile(pattern, Pattern.MULTILINE)
                .matcher(text)
                .results()
                .forEach(found -> counts.put(Integer.valueOf(found.group(line)), Long.valueOf(found.group(count))));
        return counts;
    }

    @ParameterizedTest
    @CsvSource({"riscv, rv32-virt, -g", "arm, mps3-an536, -marm", "arm, mps3-an536, -mthumb"})
    void countsAgreeWithGcovAndGenhtmlAcceptsThem(String processor, String board, String options) throws Exception {
        String all = String.join("\n", record(processor, board, options, "--coverage"));
        String lcov = all.substring(all.indexOf(SOURCE), all.indexOf("end_of_record", all.indexOf(SOURCE)));

        // fibonacci(10) makes 2 F(11) - 1 calls, of which F(11) go no deeper.
        int recursion = Firmware.line(SOURCE, "recursion");
        assertThat(lcov).contains("FNDA:177,fibonacci", "FNDA:0,never", "FNDA:9,classify", "FNF:5\nFNH:3");
        assertThat(counts(lcov, "^BRDA:" + recursion + ",0,(\\d+),(\\d+)$", 1, 2)
                        .values())
                .containsExactlyInAnyOrder(88L, 89L);
        assertThat(lcov).contains("BRDA:" + Firmware.line(SOURCE, "dead") + ",0,0,-");

        Path source = Path.of("src/test/firmware", SOURCE).toAbsolutePath();
        tool("gcc", "-O0", "--coverage", "-o", "counted", source.toString());
        tool(folder.resolve("counted").toString());
        // A label has no code, and so no row in the line table.
        String listing = tool("gcov", "-t", "counted").replace("#####", "0").replaceAll("(?m)^.*:$", "");
        Map<Integer, Long> gcov = counts(listing, "^ *(\\d+)\\*?: *(\\d+):", 2, 1);
        assertThat(gcov).hasSizeGreaterThan(25);
        assertThat(counts(lcov, "^DA:(\\d+),(\\d+)$", 1, 2)).containsAllEntriesOf(gcov);

        assertThat(tool("genhtml", "--branch-coverage", "-o", "html", "record")).doesNotContain("WARNING");
    }

    @Test
    void anInlinedFunctionCountsAsCalled() throws Exception {
        assertThat(record("riscv", "rv32-virt", "-O1", "--coverage")).contains("FNDA:9,classify", "FNDA:1,main");
    }

    /** genhtml 2.5 stops at a function whose heading is not a line, or that was not called though a line of it ran. */
    @ParameterizedTest
    @CsvSource({"shell, read_line", "blinky, now_ms"})
    void anInlinedFunctionAgreesWithItsLines(String sample, String function) throws IOException {
        Path file = folder.resolve("app.info");
        cli("run", sample, "--max-time", "3ms", "--coverage", file);

        String lcov = Files.readString(file);
        assertThat(lcov).containsPattern("FNDA:[1-9]\\d*," + function + "\n");
        assertThat(counts(lcov, "^DA:(\\d+),(\\d+)$", 1, 2).keySet())
                .containsAll(counts(lcov, "^FN:(\\d+),", 1, 1).keySet());
    }

    @Test
    void theCLibrarysStartUpCodeIsLeftOutSinceGenhtmlCannotFindIt() throws Exception {
        Path source = Files.copy(
                Path.of("src/test/firmware", SOURCE), folder.toRealPath().resolve(SOURCE));
        tool(("riscv64-unknown-elf-gcc -g -march=rv32im -mabi=ilp32 --specs=picolibc.specs --oslib=semihost"
                        + " --crt0=hosted -Wl,--defsym=__flash=0x80000000,--defsym=__ram=0x80100000 -o app.elf "
                        + SOURCE)
                .split(" ", -1));
        Path file = folder.resolve("app.info");
        assertThat(cli("run", folder.resolve("app.elf"), "--coverage", file).status())
                .isZero();
        assertThat(Files.readAllLines(file))
                .filteredOn(line -> line.startsWith("SF:"))
                .containsExactly("SF:" + source);
    }

    @ParameterizedTest
    @CsvSource({"riscv, rv32-virt, -g", "arm, mps3-an536, -mthumb"})
    void theProfileHasEachCallPathAndNoOther(String processor, String board, String options) throws Exception {
        assertThat(record(processor, board, options, "--profile"))
                .map(line -> line.substring(0, line.lastIndexOf(' ')))
                .contains("main;_start;main;classify", "main;_start;main" + ";fibonacci".repeat(10))
                .hasSize(13);
    }

    @ParameterizedTest
    @CsvSource({"riscv, rv32-virt, -g", "arm, mps3-an536, -marm"})
    void aFunctionsTraceHasItsCallsAndReturnsAlone(String processor, String board, String options) throws Exception {
        List<String> lines = record(
                processor, board, options, "--trace-events", "calls", "--trace-function", "fibonacci", "--trace-text");
        assertThat(lines).filteredOn(line -> line.endsWith("call fibonacci")).hasSize(177);
        assertThat(lines)
                .filteredOn(line -> line.endsWith("return from fibonacci"))
                .hasSize(177);
        assertThat(lines).hasSize(2 * 177);
    }
}
