package hirtos.emu.core.image;

import hirtos.emu.core.BadInputException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** Finds an ELF note where no table leads to it, by its header: the owner's size, the content's size and the type. */
final class LoadedNotes {
    private static final int HEADER_BYTES = 12;

    private LoadedNotes() {}

    static Optional<byte[]> find(String file, ByteBuffer bytes, String owner, int type) {
        ByteBuffer name = ByteBuffer.wrap((owner + '\0').getBytes(StandardCharsets.US_ASCII));
        int contentOffset = HEADER_BYTES + ((name.limit() + 3) & ~3);
        for (int at = 0; at + contentOffset <= bytes.limit(); at += 4) {
            if (bytes.getInt(at) == name.limit()
                    && bytes.getInt(at + 8) == type
                    && bytes.slice(at + HEADER_BYTES, name.limit()).equals(name)) {
                int size = bytes.getInt(at + 4);
                if (Integer.compareUnsigned(size, bytes.limit() - at - contentOffset) > 0) {
                    throw new BadInputException(file + ": cut short in its " + owner + " note; copy or build it again");
                }
                byte[] content = new byte[size];
                bytes.get(at + contentOffset, content);
                return Optional.of(content);
            }
        }
        return Optional.empty();
    }
}
