package hirtos.emu.core.image;

import io.airlift.compress.zstd.ZstdDecompressor;
import java.nio.ByteBuffer;

/** Zstandard, in a class of its own so that the library is loaded only when it is needed. */
final class Zstd {
    private Zstd() {}

    /** Whether {@code packed} is sound, and fills {@code plain}. */
    static boolean expand(ByteBuffer packed, ByteBuffer plain) {
        try {
            new ZstdDecompressor().decompress(packed, plain);
            return !plain.hasRemaining();
        } catch (RuntimeException e) {
            // The library has several ways of saying that its input is malformed.
            return false;
        }
    }
}
