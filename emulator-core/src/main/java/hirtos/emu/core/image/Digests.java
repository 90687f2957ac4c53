package hirtos.emu.core.image;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;

/** The digests that images carry, which every JDK has. */
final class Digests {
    private Digests() {}

    static boolean matches(String algorithm, ByteBuffer content, ByteBuffer stored) {
        try {
            MessageDigest digest = MessageDigest.getInstance(algorithm);
            digest.update(content);
            return ByteBuffer.wrap(digest.digest()).equals(stored);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException(e);
        }
    }
}
