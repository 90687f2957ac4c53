package hirtos.emu.core;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** Text that a user wrote. */
public final class TextFiles {
    /** In characters. */
    public static final int LONGEST_LINE = 1 << 20;

    private TextFiles() {}

    /** The next line, or null at the end. A CR alone ends one too, and the line of a CR LF is given at the LF. */
    public static @Nullable String line(BufferedReader in) throws IOException {
        StringBuilder line = new StringBuilder();
        int next = in.read();
        for (; next >= 0 && next != '\n' && next != '\r'; next = in.read()) {
            if (line.append((char) next).length() > LONGEST_LINE) {
                throw new IOException("a line is longer than " + LONGEST_LINE + " characters");
            }
        }
        in.mark(1);
        if (next == '\r' && in.read() != '\n') {
            in.reset();
        }
        return next < 0 && line.isEmpty() ? null : line.toString();
    }

    /** Editors and shells on Windows add a byte-order mark, and may write UTF-16. */
    public static String decode(byte[] bytes) {
        int mark = bytes.length < 2 ? 0 : ByteBuffer.wrap(bytes).getChar();
        boolean wide = mark == 0xFEFF || mark == 0xFFFE;
        String text = new String(bytes, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }

    /** The same for a stream, of which it waits for no more than the first character. */
    public static BufferedReader reader(InputStream stream) throws IOException {
        InputStream in = new BufferedInputStream(stream);
        in.mark(1);
        boolean wide = in.read() >= 0xFE;
        in.reset();
        BufferedReader reader =
                new BufferedReader(new InputStreamReader(in, wide ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8));
        reader.mark(1);
        if (reader.read() != '\uFEFF') {
            reader.reset();
        }
        return reader;
    }
}
