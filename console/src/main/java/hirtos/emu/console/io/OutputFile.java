package hirtos.emu.console.io;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.Replacement;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A file that the user asked for. It is opened before the run, so that a wrong path does not waste one, and takes the
 * place of an earlier file only when it is whole.
 */
public final class OutputFile {
    private static final String STANDARD_ERROR = "-";

    private final String title;
    private final @Nullable Replacement file;
    private final Writer out;
    private Runnable onClosedPipe = () -> {};
    private @Nullable IOException failure;
    private boolean closed;

    private OutputFile(String title, @Nullable Replacement file, Writer out) {
        this.title = title;
        this.file = file;
        this.out = out;
    }

    /** What a user's name for a file means in {@code folder}. */
    public static Path resolve(Path folder, String name) {
        return name.equals(STANDARD_ERROR) ? Path.of(name) : folder.resolve(name);
    }

    public static boolean isStandardError(Path path) {
        return path.toString().equals(STANDARD_ERROR);
    }

    /** {@code option} is what messages call it. */
    public static OutputFile create(String option, Path path, String image, Terminal terminal) {
        if (isStandardError(path)) {
            return to(terminal::record);
        }
        String title = option + ": cannot write " + path;
        try {
            if (Files.isRegularFile(path) && Files.exists(Path.of(image)) && Files.isSameFile(path, Path.of(image))) {
                throw new BadInputException(option + ": " + path + " is the image; name another file");
            }
            Replacement file = Replacement.of(path);
            return new OutputFile(
                    title, file, new BufferedWriter(new OutputStreamWriter(file.stream(), StandardCharsets.UTF_8)));
        } catch (IOException e) {
            throw new BadInputException(title + ": " + Replacement.reason(e), e);
        }
    }

    /** Passes each piece of text on at once. */
    public static OutputFile to(Consumer<String> reader) {
        return new OutputFile("", null, new Writer() {
            @Override
            public void write(char[] text, int offset, int length) {
                reader.accept(new String(text, offset, length));
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        });
    }

    /** If this is a pipe and its reader leaves, that ends the command, as it does for standard output. */
    public OutputFile ending(Terminal terminal) {
        onClosedPipe = terminal::abandon;
        return this;
    }

    /** A failure does not disturb the run: {@link #close} reports it. */
    public void write(String text) {
        try {
            if (failure == null && !closed) {
                out.write(text);
            }
        } catch (IOException e) {
            fail(e);
        }
    }

    /** Puts the file in place, unless some of it could not be written. */
    public void close() {
        end(failure == null);
        if (failure != null && !Terminal.isClosedPipe(failure)) {
            throw new BadInputException(title + ": " + Replacement.reason(failure), failure);
        }
    }

    /** Leaves any earlier file as it was, whatever is written to this one from now on. */
    public void discard() {
        end(false);
    }

    private void end(boolean keep) {
        try (Replacement ending = file) {
            if (keep && !closed && ending != null) {
                out.flush();
                ending.commit();
            }
        } catch (IOException e) {
            fail(e);
        }
        closed = true;
    }

    private void fail(IOException cause) {
        failure = failure == null ? cause : failure;
        if (Terminal.isClosedPipe(cause)) {
            onClosedPipe.run();
        }
    }
}
