package hirtos.emu.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class TrapAbiTest {
    @Test
    void theManualGivesEveryCallItsNumberAndCycles() throws IOException {
        String manual = Files.readString(Path.of("../docs/kernel-calls.md"));
        for (Call call : Call.values()) {
            assertThat(manual)
                    .containsPattern("\\| `%s` \\| 0x%02X \\|.*\\| %d \\|\n"
                            .formatted(call.name().toLowerCase(Locale.ROOT), call.number, call.cycles));
        }
    }

    @Test
    void theSdkAndTheKernelAgreeOnEveryCallNumber() throws IOException {
        try (InputStream table = Call.class.getResourceAsStream("sdk/runtime/calls.inc")) {
            List<String> lines = new String(table.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> line.startsWith("kernel_call"))
                    .toList();
            assertThat(lines)
                    .isEqualTo(Arrays.stream(Call.values())
                            .map(call -> "kernel_call 0x%02x, %s".formatted(call.number, call.function()))
                            .toList());
        }
    }
}
