package hirtos.emu.console.command;

import static hirtos.emu.console.command.Invocation.cli;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.benchmark.ConsoleComparison;
import hirtos.emu.console.benchmark.Measurement;
import hirtos.emu.console.benchmark.Meter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code benchmark --console}, with stand-ins for the processes that it would time. */
class ConsoleBenchmarkTest {
    private static final Map<String, Double> SECONDS = Map.of("build", 9.0, "console", 0.6, "run", 0.5, "test", 2.0);

    @TempDir
    Path folder;

    private String report;

    @BeforeEach
    void measure() throws IOException {
        Path launcher = Files.writeString(folder.resolve("launcher"), """
                #!/bin/sh
                heard=$(dirname "$0")/conversation
                : >"$heard"
                while read -r line; do
                    printf '%s\\n' "$line" >>"$heard"
                    case $line in echo*) echo answered ;; esac
                done
                """);
        Files.setPosixFilePermissions(launcher, PosixFilePermissions.fromString("rwx------"));
        Meter meter = command ->
                new Measurement(command.contains("--max-time") ? 124 : 0, "", "", SECONDS.get(command.get(1)), 1);
        report = new ConsoleComparison(meter, launcher.toString(), 1, Duration.ofMinutes(1)).measure(folder);
    }

    @Test
    void theConsoleIsSetBesidePlainRuns() {
        assertThat(report.replaceAll(" +", " "))
                .contains(
                        "busy minute with history 0.60 run 0.50 1.200",
                        "idle minute with history 0.60 run 0.50 1.200",
                        "200 scripts of hello 2.00 200 separate runs 100.00 0.020");
    }

    @Test
    void allThatItTypesPassesInTheRealConsole() {
        Path idle = Invocation.build(folder, "rv32-virt", "-DIDLE", folder.resolve("minute.c"));
        for (String script : new String[] {"minute", "conversation", "0.emu"}) {
            Invocation.Result result = cli("console", idle, "--script", folder.resolve(script));
            assertThat(result.status()).as(result.err()).isZero();
            assertThat(folder.resolve(script)).content().contains("assert");
        }
    }
}
