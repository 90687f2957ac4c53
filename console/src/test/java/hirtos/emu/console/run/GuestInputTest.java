package hirtos.emu.console.run;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.io.Terminal;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.io.PrintStream;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class GuestInputTest {
    private static GuestInput reading(InputStream in) {
        OutputStream nowhere = OutputStream.nullOutputStream();
        return new GuestInput(new Terminal(in, nowhere, new PrintStream(nowhere), new CompletableFuture<>()));
    }

    @Test
    void aFileComesInWholePortionsAndThenEnds() {
        GuestInput input = reading(new ByteArrayInputStream(new byte[2 * GuestInput.PORTION]));
        assertThat(input.poll()).hasSize(GuestInput.PORTION);
        assertThat(input.probe()).hasSize(GuestInput.PORTION);
        assertThat(input.hasEnded()).isFalse();
        assertThat(input.probe()).isEmpty();
        assertThat(input.hasEnded()).isTrue();
    }

    @Test
    void silenceIsNotTheEndAndAProbeLosesNothing() throws IOException {
        PipedOutputStream writer = new PipedOutputStream();
        GuestInput input = reading(new PipedInputStream(writer));
        assertThat(input.probe()).isEmpty();
        assertThat(input.hasEnded()).isFalse();
        writer.write('x');
        writer.close();
        assertThat(input.await()).containsExactly('x');
        assertThat(input.await()).isEmpty();
        assertThat(input.hasEnded()).isTrue();
    }
}
