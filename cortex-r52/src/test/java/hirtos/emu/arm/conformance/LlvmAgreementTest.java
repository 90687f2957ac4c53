package hirtos.emu.arm.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

/** The quick part of {@code conformance disassembly}. */
class LlvmAgreementTest {
    @Test
    void everyRowReadsAsItDoesInLlvm() throws IOException {
        Tools.assumeInstalled(Llvm.isInstalled(), "llvm-mc");

        Findings findings = DisassemblyCheck.run(1, "", 0, 20_000);

        assertThat(findings.disagreements()).isEmpty();
        assertThat(findings.missedRows()).isEmpty();
    }
}
