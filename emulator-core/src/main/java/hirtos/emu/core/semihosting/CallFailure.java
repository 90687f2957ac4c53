package hirtos.emu.core.semihosting;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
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
        return new CallFailure(cause instanceof AccessDeniedException ? Errno.EACCES : Errno.EIO);
    }
}
