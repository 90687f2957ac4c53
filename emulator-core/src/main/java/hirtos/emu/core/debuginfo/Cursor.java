package hirtos.emu.core.debuginfo;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Reads DWARF's little-endian data representations (DWARF 5, chapter 7), and never past its end. */
final class Cursor {
    /** Longer than any path, and a bound on what a damaged table of strings can cost. */
    private static final int LONGEST_STRING = 4096;

    private final ByteBuffer data;

    Cursor(ByteBuffer data) {
        this.data = data.slice();
    }

    boolean hasMore() {
        return data.hasRemaining();
    }

    /** Steps over {@code length} bytes, and gives a cursor of their own for them. */
    Cursor take(long length) throws DamagedException {
        if (length < 0 || length > data.remaining()) {
            throw new DamagedException("a length overruns its section");
        }
        Cursor part = new Cursor(data.slice(data.position(), (int) length));
        data.position(data.position() + (int) length);
        return part;
    }

    int u8() throws DamagedException {
        if (!data.hasRemaining()) {
            throw new DamagedException("cut short");
        }
        return data.get() & 0xFF;
    }

    long unsigned(int bytes) throws DamagedException {
        long value = 0;
        for (int i = 0; i < bytes; i++) {
            value |= (long) u8() << (8 * i);
        }
        return value;
    }

    long uleb() throws DamagedException {
        return leb(false);
    }

    long sleb() throws DamagedException {
        return leb(true);
    }

    private long leb(boolean signed) throws DamagedException {
        long value = 0;
        for (int shift = 0; shift < Long.SIZE; shift += 7) {
            int part = u8();
            value |= (long) (part & 0x7F) << shift;
            if (part < 0x80) {
                return signed && part >= 0x40 ? value | -0x80L << shift : value;
            }
        }
        throw new DamagedException("a number is too long");
    }

    String string() throws DamagedException {
        int start = data.position();
        int length = 0;
        while (u8() != 0) {
            if (++length > LONGEST_STRING) {
                throw new DamagedException("a string is too long");
            }
        }
        byte[] bytes = new byte[length];
        data.get(start, bytes);
        return new String(bytes, StandardCharsets.UTF_8);
    }
}
