package hirtos.emu.console.command;

import static hirtos.emu.console.command.Invocation.cli;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.command.Invocation.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Manifests, as a user meets them. */
class PartitionsTest {
    private static final Path SAMPLES =
            Path.of("../samples/src/main/resources/hirtos/emu/samples/fvp-r52").toAbsolutePath();

    private static Path alone(Path folder, String image, int base) throws IOException {
        Files.copy(SAMPLES.resolve(image), folder.resolve("app.elf"));
        return Files.writeString(folder.resolve("system.toml"), """
                board = "fvp-r52"
                [[partition]]
                name = "solo"
                image = "app.elf"
                memory = [{ base = %d, size = 0x100_0000 }]
                [[window]]
                name = "mail"
                base = 0x5000_0000
                size = 64
                access.solo = "rw"
                """.formatted(base));
    }

    @Test
    void thePipelineCarriesEachReadingThroughFourPartitions() {
        Result result = cli("run", SAMPLES.resolve("partitions.toml"), "--check");

        assertThat(result.status()).isZero();
        assertThat(result.out().lines())
                .hasSize(16)
                .endsWith(
                        "[sensor] Reading 4",
                        "[scaler] Scaled to 40",
                        "[adder] Total 100",
                        "[recorder] Record 4 is 100");
    }

    @Test
    void theBackupGoesOnFromTheCheckpointAndTheReportHasTheControllersOwnSymbols() {
        Result result = cli("run", "failover");

        assertThat(result.status()).isZero();
        assertThat(result.out())
                .containsPattern(
                        "\\[controller] Step 3: position 896\n\\[backup] Took over after step 3; failover time \\d+\\.\\d\\d us\n")
                .endsWith("[backup] Step 6: position 1008\n");
        assertThat(result.err())
                .startsWith("hirtos-emu: partition \"controller\" faulted: ")
                .contains("partition \"backup\" takes over")
                .containsPattern("function +control")
                .containsPattern("source +.*failover\\.c:\\d+");
    }

    @Test
    void aLonePartitionsLinesHaveItsNameAndItsFaultIsTheStatus(@TempDir Path folder) throws IOException {
        Result result = cli("run", alone(folder, "failover-0.elf", 0x4000_0000));

        assertThat(result.status()).isEqualTo(125);
        assertThat(result.out()).startsWith("[solo] Step 1: position 512\n");
    }

    @Test
    void aPartitionThatNothingCanWakeIsReportedWithItsThreads(@TempDir Path folder) throws IOException {
        Result result = cli("run", alone(folder, "partitions-1.elf", 0x4100_0000));

        assertThat(result.status()).isEqualTo(125);
        assertThat(result.err()).contains("nothing left to wake it", "partition \"solo\": waiting", "\"stage\"");
    }

    @Test
    void expectEndsTheWholeRun() {
        assertThat(cli("run", "partitions", "--expect", "Total 10").out()).doesNotContain("Reading 2");
    }

    @Test
    void aBadManifestOrOptionIsStatusTwo(@TempDir Path folder) throws IOException {
        Path manifest = alone(folder, "failover-0.elf", 0x4100_0000);

        assertThat(List.of(
                        cli("run", manifest),
                        cli("run", manifest, "--board", "rv32-virt"),
                        cli("run", "partitions", "--cores", "1"),
                        cli("run", folder.resolve("none.toml")),
                        cli(
                                "build",
                                "--board",
                                "fvp-r52",
                                "-o",
                                folder.resolve("a.elf"),
                                "--base",
                                "0x4000_0000",
                                "a.c")))
                .allMatch(result -> result.status() == 2)
                .extracting(Result::err)
                .zipSatisfy(
                        List.of(
                                "system.toml:4: app.elf is linked at",
                                "no EL2",
                                "needs 2 cores",
                                "no such file",
                                "go together"),
                        (err, cause) -> assertThat(err).contains(cause));
    }
}
