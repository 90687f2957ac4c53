package hirtos.emu.core.semihosting;

import hirtos.emu.core.Replacement;
import java.io.IOException;
import java.nio.file.NoSuchFileException;

/** A call that fails in a way that the guest is told of. */
final class CallFailure extends Exception {
    private static final long serialVersionUID = 1;

    final Errno errno;

    CallFailure(Errno errno) {
        super(errno.name(), null, false, false);
        this.errno = errno;
    }

    static CallFailure of(IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return new CallFailure(Errno.ENOENT);
        }
        // Java gives no number for the others, only the C library's words.
        return new CallFailure(
                switch (Replacement.reason(cause)) {
                    case "permission denied", "Read-only file system" -> Errno.EACCES;
                    case "No space left on device" -> Errno.ENOSPC;
                    case "File too large" -> Errno.EFBIG;
                    case "File name too long" -> Errno.ENAMETOOLONG;
                    case "Not a directory" -> Errno.ENOTDIR;
                    default -> Errno.EIO;
                });
    }
}
