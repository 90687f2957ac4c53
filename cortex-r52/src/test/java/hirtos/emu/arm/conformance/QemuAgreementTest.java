package hirtos.emu.arm.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The quick part of {@code conformance system}. */
class QemuAgreementTest {
    @Test
    void systemInstructionsAndExceptionsDoWhatTheyDoOnQemu() throws IOException {
        Tools.assumeInstalled(SystemRun.isInstalled(), "qemu-system-arm and gcc-arm-none-eabi");
        Findings findings = new SystemFuzzer(1, false).run(10_000);
        assertThat(findings.disagreements()).isEmpty();
        assertThat(findings.rowsNeverCompared()).isEmpty();
    }
}
