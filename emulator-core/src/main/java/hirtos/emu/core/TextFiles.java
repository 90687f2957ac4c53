package hirtos.emu.core;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Text that a user wrote. */
public final class TextFiles {
    private TextFiles() {}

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
