package hirtos.emu.console.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;

/**
 * The standard streams of one command.
 *
 * @param interruption completes, with the status to exit with, when the user presses Ctrl-C or a record's reader leaves
 * @param interactive whether a person is at both standard input and standard output
 */
public record Terminal(
        InputStream in,
        OutputStream out,
        PrintStream err,
        CompletableFuture<Integer> interruption,
        BooleanSupplier interactive) {
    private static final int LONGEST_LINE = 2000;

    /** Streams that are not a person's terminal. */
    public Terminal(InputStream in, OutputStream out, PrintStream err, CompletableFuture<Integer> interruption) {
        this(in, out, err, interruption, () -> false);
    }

    /** One of the emulator's own messages. */
    public void say(String message) {
        err.println("hirtos-emu: " + (message.length() <= LONGEST_LINE ? message : abridged(message)));
    }

    /** A message may quote any amount of input, and has its cause and its remedy at the ends. */
    private static String abridged(String message) {
        return message.lines()
                .map(line -> line.length() <= LONGEST_LINE
                        ? line
                        : line.substring(0, LONGEST_LINE / 4) + " ... "
                                + line.substring(line.length() - (LONGEST_LINE / 4)))
                .collect(Collectors.joining("\n"));
    }

    /** Part of a record that goes to standard error. */
    public void record(String text) {
        err.print(text);
        if (err.checkError()) {
            abandon();
        }
    }

    /** Asks the command to stop, because nobody reads what it writes. */
    void abandon() {
        interruption.complete(ExitStatus.BROKEN_PIPE);
    }

    /** Java gives no number, only the host's words. The last two are those of Windows. */
    static boolean isClosedPipe(IOException failure) {
        return String.valueOf(failure.getMessage())
                .matches("(?s).*(Broken pipe|pipe is being closed|pipe has been ended).*");
    }

    /** Writes a command's answer to standard output, and gives the status to exit with. */
    public int answer(String text) {
        try {
            out.write(text.getBytes(StandardCharsets.UTF_8));
            out.flush();
            return ExitStatus.SUCCESS;
        } catch (IOException e) {
            return outputFailed(e);
        }
    }

    /** Gives the status to exit with. A reader that has seen enough, as {@code head} does, is not worth a message. */
    public int outputFailed(IOException failure) {
        if (isClosedPipe(failure)) {
            return ExitStatus.BROKEN_PIPE;
        }
        say("cannot write to standard output: " + failure.getMessage());
        return ExitStatus.BAD_INPUT;
    }
}
