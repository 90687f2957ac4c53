package hirtos.emu.console.command;

import static hirtos.emu.console.command.Invocation.cli;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.command.Invocation.Result;
import hirtos.emu.samples.Sample;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The samples and the kernel, as a user meets them. */
class SamplesTest {
    private static final Path CASES =
            Path.of("../hirtos-kernel/src/test/resources/hirtos/emu/kernel/port/rv32-virt/cases.elf");

    static List<Sample> samples() {
        return Sample.all();
    }

    @ParameterizedTest
    @MethodSource("samples")
    void aSampleEndsByItselfAndAlikeUnderBothEngines(Sample sample) {
        for (String board : sample.boards()) {
            Result result = cli("run", sample.name(), "--board", board, "--max-time", "60s");
            assertThat(result.status()).isZero();
            assertThat(result.out()).isNotEmpty();
            assertThat(result.err()).isEmpty();
            assertThat(cli("run", sample.name(), "--board", board, "--engine", "interpreter"))
                    .isEqualTo(result);
        }
    }

    @Test
    void helloRunsOnEveryCore() {
        Result result = cli("run", "hello", "--cores", "3");
        assertThat(result.status()).isZero();
        assertThat(result.out().lines().map(line -> line.substring(0, 4)).distinct())
                .containsExactlyInAnyOrder("[0] ", "[1] ", "[2] ");
    }

    @Test
    void aThreadsFaultNamesTheThreadFunctionAndSourceLine() {
        Result result = new Invocation().reading("null-pointer\n").execute("run", CASES);
        assertThat(result.status()).isEqualTo(125);
        assertThat(result.err())
                .containsPattern("thread +.*test")
                .containsPattern("function +null_pointer")
                .containsPattern("source +.*faults\\.c:\\d+\n");
    }
}
