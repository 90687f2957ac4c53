package hirtos.emu.samples;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

class SampleTest {
    @Test
    void everySampleHasAnElfForEachOfItsBoardsWithNoTraceOfWhereItWasBuilt() {
        for (Sample sample : Sample.all()) {
            for (String board : sample.boards()) {
                assertThat(new String(sample.image(board), StandardCharsets.ISO_8859_1))
                        .startsWith("\177ELF")
                        .doesNotContain("/tmp/", "/home/");
            }
        }
    }

    @Test
    void samplesAreFoundByName() {
        assertThat(Sample.named("hello").map(Sample::defaultBoard)).contains("rv32-virt");
        assertThat(Sample.named("hello.elf")).isEmpty();
    }
}
