package hirtos.emu.console.io;

import hirtos.emu.core.BadInputException;
import java.io.BufferedWriter;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A file that the user asked for. It is opened before the run, so that a wrong path does not waste one. */
public final class OutputFile {
    private final String option;
    private final String name;
    private final Writer out;
    private @Nullable IOException failure;

    private OutputFile(String option, String name, Writer out) {
        this.option = option;
        this.name = name;
        this.out = out;
    }

    /** {@code option} is what messages call it. */
    public static OutputFile create(String option, Path path, String image) {
        try {
            if (Files.exists(path) && Files.exists(Path.of(image)) && Files.isSameFile(path, Path.of(image))) {
                throw new BadInputException(option + ": " + path + " is the image; name another file");
            }
            // Opening /dev/stderr afresh must not empty the file that it leads to.
            OutputStream stream = new FileOutputStream(path.toFile(), isStream(path));
            return new OutputFile(
                    option,
                    path.toString(),
                    new BufferedWriter(new OutputStreamWriter(stream, StandardCharsets.UTF_8)));
        } catch (IOException e) {
            throw new BadInputException(option + ": cannot write " + e.getMessage(), e);
        }
    }

    /** Passes each piece of text on at once. */
    public static OutputFile to(Consumer<String> reader) {
        return new OutputFile("", "", new Writer() {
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

    private static boolean isStream(Path path) {
        return path.toString().startsWith("/dev/std") || path.startsWith("/dev/fd");
    }

    /** A failure does not disturb the run: {@link #close} reports it. */
    public void write(String text) {
        try {
            if (failure == null) {
                out.write(text);
            }
        } catch (IOException e) {
            failure = e;
        }
    }

    public void close() {
        try {
            out.close();
        } catch (IOException e) {
            failure = e;
        }
        if (failure != null) {
            throw new BadInputException(option + ": cannot write " + name + ": " + failure.getMessage(), failure);
        }
    }
}
