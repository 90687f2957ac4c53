package hirtos.emu.core.debuginfo;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** Reads DWARF's little-endian data representations (DWARF 5, chapter 7), and never past its end. */
final class Cursor {
    /** Longer than the names of C++ templates, and a bound on what a damaged table of strings can cost. */
    private static final int LONGEST_STRING = 1 << 16;

    private static final long DWARF64 = 0xFFFF_FFFFL;

    /** What follows an initial length, and the size of the offsets in it (DWARF 5, 7.4). */
    record Counted(Cursor content, int offsetSize) {}

    private final ByteBuffer data;

    Cursor(ByteBuffer data) {
        this.data = data.slice();
    }

    boolean hasMore() {
        return data.hasRemaining();
    }

    int position() {
        return data.position();
    }

    int remaining() {
        return data.remaining();
    }

    void seek(long position) throws DamagedException {
        if (position < 0 || position > data.limit()) {
            throw new DamagedException("an offset is outside its section");
        }
        data.position((int) position);
    }

    /** A cursor of its own for what is left. */
    Cursor rest() {
        return new Cursor(data);
    }

    /** What is left, as one unsigned number. */
    BigInteger bits() {
        byte[] bytes = new byte[remaining()];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = data.get(data.limit() - 1 - i);
        }
        return new BigInteger(1, bytes);
    }

    Counted counted() throws DamagedException {
        long length = unsigned(4);
        return length == DWARF64 ? new Counted(take(unsigned(8)), 8) : new Counted(take(length), 4);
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

    long signed(int bytes) throws DamagedException {
        int unused = Long.SIZE - 8 * bytes;
        return unsigned(bytes) << unused >> unused;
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

    /** Steps over a string, and gives a cursor of its own for it and its terminator. */
    Cursor terminated() throws DamagedException {
        int start = data.position();
        while (u8() != 0) {
            if (position() - start > LONGEST_STRING) {
                throw new DamagedException("a string is too long");
            }
        }
        return new Cursor(data.slice(start, position() - start));
    }

    String string() throws DamagedException {
        ByteBuffer text = terminated().data;
        byte[] bytes = new byte[text.limit() - 1];
        text.get(bytes);
        return new String(bytes, StandardCharsets.UTF_8);
    }

    /** No name or path holds a control character, which a terminal would obey. */
    static String legible(String name) throws DamagedException {
        for (int i = 0; i < name.length(); i++) {
            if (Character.isISOControl(name.charAt(i))) {
                throw new DamagedException("a name is not text");
            }
        }
        return name;
    }
}
