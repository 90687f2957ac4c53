package hirtos.emu.console.command;

import static hirtos.emu.console.command.Invocation.cli;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.command.Invocation.Result;
import org.junit.jupiter.api.Test;

/** Users keep images, manifests, scripts and tokens. If this fails, mend the emulator and not the files. */
class ReleasesTest {
    @Test
    void theFilesOfEveryReleaseStillPass() {
        Result result = cli("test", "src/test/releases");
        assertThat(result.status()).as(result.out() + result.err()).isZero();
        assertThat(result.out()).contains("pipeline.emu", "failover.emu", "token.emu");
    }
}
