package hirtos.emu.console.run;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.time.Time;
import java.io.ByteArrayOutputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class GuestOutputTest {
    private final ByteArrayOutputStream shown = new ByteArrayOutputStream();
    private final GuestOutput output = new GuestOutput(shown, List.of("0", "1"));

    private void print(int core, String text) {
        text.chars().forEach(c -> output.write(core, c));
    }

    @Test
    void linesThatCoresWriteAtOnceStayWhole() {
        print(0, "ze");
        print(1, "on");
        output.flush(Time.MILLISECOND);
        print(1, "e\n\n");
        print(0, "ro\n");
        output.flush(2 * Time.MILLISECOND);
        assertThat(shown).hasToString("[1] one\n[1] \n[0] zero\n");
    }

    @Test
    void aCarriageReturnAfterALineFeedNeitherHidesThePrefixNorMakesALine() {
        print(0, "a\n\rb\r\n\r");
        output.flushAll();
        assertThat(shown).hasToString("[0] a\n[0] b\r\n");
    }

    @Test
    void aPromptIsShownAfterAWhileAndEchoFollowsAtOnce() {
        print(0, "> ");
        output.flush(GuestOutput.PATIENCE);
        print(0, "h");
        output.flush(GuestOutput.PATIENCE);
        assertThat(shown).hasToString("[0] > h");
    }

    @Test
    void aLineThatAnotherCoreBreaksIntoGoesOnUnderItsOwnPrefix() {
        print(0, "> ");
        output.flushAll();
        print(1, "tick\n");
        print(0, "help\n");
        output.flushAll();
        assertThat(shown).hasToString("[0] > \n[1] tick\n[0] help\n");
    }
}
