package hirtos.emu.core;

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
}
