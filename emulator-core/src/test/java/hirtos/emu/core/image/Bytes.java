package hirtos.emu.core.image;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;

/** Little-endian data, written field by field. */
final class Bytes {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    Bytes u8(int... values) {
        for (int value : values) {
            out.write(value);
        }
        return this;
    }

    Bytes u16(int... values) {
        for (int value : values) {
            u8(value, value >> 8);
        }
        return this;
    }

    Bytes u32(int... values) {
        for (int value : values) {
            u16(value, value >> 16);
        }
        return this;
    }

    Bytes strings(String... texts) {
        for (String text : texts) {
            out.writeBytes((text + '\0').getBytes(StandardCharsets.UTF_8));
        }
        return this;
    }

    Bytes add(Bytes more) {
        return add(more.array());
    }

    Bytes add(byte[] more) {
        out.writeBytes(more);
        return this;
    }

    /** Adds {@code more} after a word that gives its length. */
    Bytes counted(Bytes more) {
        return u32(more.size()).add(more);
    }

    int size() {
        return out.size();
    }

    byte[] array() {
        return out.toByteArray();
    }
}
