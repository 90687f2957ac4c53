package hirtos.emu.console.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class TextWatchTest {
    @Test
    void matchesWhereverACoresOwnOutputEndsWithTheText() {
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            String text = Integer.toBinaryString(2 + random.nextInt(200)).substring(1);
            TextWatch watch = new TextWatch(text);
            String[] printed = {"", ""};
            for (int i = 0; i < 300; i++) {
                int core = random.nextInt(2);
                char next = random.nextBoolean() ? '0' : '1';
                printed[core] += next;
                assertThat(watch.completedBy(core, next)).isEqualTo(printed[core].endsWith(text));
            }
        }
    }

    @Test
    void textBeyondAsciiIsSoughtAsUtf8() {
        TextWatch watch = new TextWatch("\u00b5");
        assertThat(watch.completedBy(0, 0xC2)).isFalse();
        assertThat(watch.completedBy(0, 0xB5)).isTrue();
    }
}
