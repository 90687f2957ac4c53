package hirtos.emu.arm.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The quick part of {@code conformance execution}. */
class UnicornAgreementTest {
    @Test
    void everyRowDoesWhatItDoesOnUnicorn() throws IOException {
        Tools.assumeInstalled(Unicorn.isInstalled(), "cc and libunicorn-dev");

        Findings findings = new InstructionFuzzer(1, "", 0).run(20_000);

        assertThat(findings.disagreements()).isEmpty();
        assertThat(findings.missedRows()).isEmpty();
    }
}
