package hirtos.emu.console.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import hirtos.emu.console.io.Terminal;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The command line in this process. Standard input and output have a character for each byte. */
final class Invocation {
    record Result(int status, String out, String err) {}

    final CompletableFuture<Integer> interruption = new CompletableFuture<>();
    private final ByteArrayOutputStream printed = new ByteArrayOutputStream();
    private InputStream in = InputStream.nullInputStream();
    private OutputStream out = printed;

    static Result cli(Object... words) {
        return new Invocation().execute(words);
    }

    /** Builds {@code app.elf} on the SDK. Without the board's cross compiler, the test is skipped. */
    static Path build(Path folder, String board, Object... arguments) {
        Path image = folder.resolve("app.elf");
        Result result = cli(Stream.concat(Stream.of("build", "--board", board, "-o", image), Stream.of(arguments))
                .toArray());
        assumeFalse(result.err().contains("apt install"), result.err());
        assertThat(result.status()).as(result.err()).isZero();
        return image;
    }

    Invocation reading(InputStream stream) {
        in = stream;
        return this;
    }

    Invocation reading(String text) {
        return reading(new ByteArrayInputStream(text.getBytes(StandardCharsets.ISO_8859_1)));
    }

    Invocation writing(OutputStream stream) {
        out = stream;
        return this;
    }

    Result execute(Object... words) {
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        Terminal terminal = new Terminal(in, out, new PrintStream(err, true, StandardCharsets.UTF_8), interruption);
        int status = new Cli(terminal)
                .execute(Arrays.stream(words).map(String::valueOf).toArray(String[]::new));
        return new Result(status, printed.toString(StandardCharsets.ISO_8859_1), err.toString(StandardCharsets.UTF_8));
    }
}
