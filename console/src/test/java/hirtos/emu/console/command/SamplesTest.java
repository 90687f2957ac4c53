package hirtos.emu.console.command;

import static hirtos.emu.console.command.Invocation.cli;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.command.Invocation.Result;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Segment;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.memory.Range;
import hirtos.emu.samples.Sample;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The samples and the kernel, as a user meets them. */
class SamplesTest {
    static List<Sample> samples() {
        return Sample.all();
    }

    @ParameterizedTest
    @MethodSource("samples")
    void aSampleEndsByItselfAndAlikeUnderBothEngines(Sample sample) {
        for (String board : sample.boards()) {
            Result result = cli("run", sample.name(), "--board", board, "--max-time", "60s", "--check");
            // Two show a fault, and one is left waiting for input.
            boolean stops =
                    List.of("protection-fault", "deadlock", "uart-driver").contains(sample.name());
            assertThat(result.status()).isEqualTo(stops ? 125 : 0);
            assertThat(result.out()).isNotEmpty();
            assertThat(result.err().isEmpty())
                    .isEqualTo(!stops && !sample.name().equals("failover"));
            assertThat(cli("run", sample.name(), "--board", board, "--engine", "interpreter"))
                    .isEqualTo(result);
        }
    }

    @Test
    void anSdkImageMadeRawStillRunsUnderTheKernel(@TempDir Path folder) throws IOException {
        Image elf = Image.parse("hello", Sample.named("hello").orElseThrow().image("rv32-virt"));
        Range loaded = elf.segments().stream().map(Segment::range).reduce(Range.EMPTY, Range::span);
        Ram ram = new Ram(List.of(Range.of(0x8000_0000, 128 << 20)));
        elf.load(ram);
        Path raw = Files.write(folder.resolve("hello.bin"), ram.readBytes(0x8000_0000, (int) loaded.bytes()));

        assertThat(cli("run", raw, "--cores", "2")).isEqualTo(cli("run", "hello", "--cores", "2"));
    }

    @Test
    void aFileOfNoKnownFormatIsSaidToBeRunAsRaw(@TempDir Path folder) throws IOException {
        Path unknown = Files.write(folder.resolve("hello.img"), new byte[4]);

        assertThat(cli("run", unknown).err()).contains("hello.img is neither ELF nor Intel HEX");
    }

    @Test
    void anEmptyNameIsNoSampleAndNoFolder() {
        assertThat(cli("run", ""))
                .isEqualTo(new Result(2, "", "hirtos-emu: the image's name is empty; name a file or a sample\n"));
    }

    @Test
    void helloRunsOnEveryCore() {
        Result result = cli("run", "hello", "--cores", "3");
        assertThat(result.status()).isZero();
        assertThat(result.out().lines().map(line -> line.substring(0, 4)).distinct())
                .containsExactlyInAnyOrder("[0] ", "[1] ", "[2] ");
    }

    @Test
    void aHandlersFaultShowsItsOwnLineFirstAndThenTheThreadThatItInterrupted(@TempDir Path folder) {
        Result result = cli("run", Invocation.build(folder, "rv32-virt", "src/test/firmware/handler_delays.c"));
        assertThat(result.err())
                .containsPattern("\n  at +.*handler_delays\\.c:\\d+, in blocking_handler\n")
                .containsPattern("(?s)in blocking_handler at .*<interrupt or exception>.* in trigger at ")
                .doesNotContain("__hirtos_start");
    }

    @Test
    void aThreadsFaultNamesTheThreadFunctionAndSourceLine() {
        Result result = cli("run", "protection-fault");
        assertThat(result.status()).isEqualTo(125);
        assertThat(result.err())
                .containsPattern("thread +.*display")
                .containsPattern("function +display")
                .containsPattern("source +.*protection-fault\\.c:\\d+\n");
    }
}
