package hirtos.emu.console.shell;

import java.util.Optional;

/** The user's keys, one at a time and without echo, until it is closed. */
public interface Keyboard extends AutoCloseable {
    /** What was typed within this many milliseconds, which may be nothing. Empty once the user leaves. */
    Optional<byte[]> read(long millis);

    @Override
    void close();
}
