package hirtos.emu.core.image;

import hirtos.emu.core.Heap;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** Expands what {@code -gz} made of one image's sections. One that cannot be expanded counts as absent. */
final class Compression {
    private static final int ELFCOMPRESS_ZLIB = 1;
    private static final int ELFCOMPRESS_ZSTD = 2;

    /** The "ZLIB" that begins a {@code .zdebug} section, before its big-endian size. */
    private static final int GNU_MAGIC = 0x4249_4C5A;

    private static final int HEADER_BYTES = 12;

    private final Damage damage;
    private long room = Math.min(Heap.quarter(), ImageFormats.MAX_BYTES);

    Compression(Damage damage) {
        this.damage = damage;
    }

    Optional<ByteBuffer> expand(String name, ByteBuffer data) {
        int method = data.limit() < HEADER_BYTES ? 0 : data.getInt(0);
        if (method != ELFCOMPRESS_ZLIB && method != ELFCOMPRESS_ZSTD && method != GNU_MAGIC) {
            damage.note(name + " is damaged, or compressed with neither zlib nor zstd");
            return Optional.empty();
        }
        long size = method == GNU_MAGIC ? Long.reverseBytes(data.getLong(4)) : Elf.word(data, 4);
        if (size < 0 || size > room) {
            damage.note(name + " is damaged, or too large to expand; if it is large, " + Heap.REMEDY);
            return Optional.empty();
        }
        room -= size;
        ByteBuffer packed = data.slice(HEADER_BYTES, data.limit() - HEADER_BYTES);
        ByteBuffer plain = ByteBuffer.allocate((int) size).order(ByteOrder.LITTLE_ENDIAN);
        if (!(method == ELFCOMPRESS_ZSTD ? Zstd.expand(packed, plain) : inflate(packed, plain))) {
            damage.note(name + " is damaged (it does not expand)");
            return Optional.empty();
        }
        return Optional.of(plain.flip());
    }

    private static boolean inflate(ByteBuffer packed, ByteBuffer plain) {
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(packed);
            inflater.inflate(plain);
            return !plain.hasRemaining();
        } catch (DataFormatException e) {
            return false;
        } finally {
            inflater.end();
        }
    }
}
