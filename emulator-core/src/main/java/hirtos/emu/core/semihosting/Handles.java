package hirtos.emu.core.semihosting;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What the guest has open: the console, the list of features, and files. A snapshot holds positions, not contents. */
final class Handles implements Stateful {
    private static final String CONSOLE = ":tt";
    private static final String FEATURES = ":semihosting-features";

    /** The magic number, then SH_EXT_EXIT_EXTENDED and SH_EXT_STDOUT_STDERR. */
    private static final byte[] FEATURE_BYTES = {'S', 'H', 'F', 'B', 0b11};

    private static final int LIMIT = 256;

    private record Open(String name, Mode mode, int position) {
        Open at(int newPosition) {
            return new Open(name, mode, newPosition);
        }
    }

    private final Folder folder;
    private final Environment environment;
    private final Map<Integer, Open> open = new HashMap<>();
    private final Map<Integer, FileChannel> channels = new HashMap<>();

    Handles(Folder folder, Environment environment) {
        this.folder = folder;
        this.environment = environment;
    }

    int open(String name, Mode mode) throws CallFailure, IOException {
        int handle = 1;
        while (open.containsKey(handle)) {
            handle++;
        }
        require(handle <= LIMIT, Errno.EMFILE);
        if (name.equals(FEATURES)) {
            require(mode == Mode.READ, Errno.EACCES);
        } else if (!name.equals(CONSOLE)) {
            channels.put(handle, folder.open(name, mode, true));
        }
        open.put(handle, new Open(name, mode, 0));
        return handle;
    }

    void close(int handle) throws CallFailure {
        require(open.remove(handle) != null, Errno.EBADF);
        release(handle);
    }

    void closeAll() {
        open.clear();
        releaseAll();
    }

    boolean isFile(int handle) {
        Open file = open.get(handle);
        return file != null && !file.name.equals(CONSOLE) && !file.name.equals(FEATURES);
    }

    boolean isInput(int handle) {
        Open file = open.get(handle);
        return file != null && file.name.equals(CONSOLE) && file.mode.reads();
    }

    boolean isConsole(int handle) throws CallFailure {
        return get(handle).name.equals(CONSOLE);
    }

    /** Up to {@code length} bytes; none at the end. */
    byte[] read(int handle, int length) throws CallFailure, IOException {
        Open file = get(handle);
        require(file.mode.reads(), Errno.EBADF);
        if (isConsole(handle)) {
            return readLine(length);
        }
        int count = Math.max(0, Math.min(length, length(handle) - file.position));
        ByteBuffer bytes = ByteBuffer.allocate(count);
        if (!file.name.equals(FEATURES)) {
            FileChannel channel = channel(handle).position(file.position);
            int got = 0;
            while (bytes.hasRemaining() && got >= 0) {
                got = channel.read(bytes);
            }
        } else if (count > 0) {
            bytes.put(FEATURE_BYTES, file.position, count);
        }
        open.put(handle, file.at(file.position + bytes.position()));
        return Arrays.copyOf(bytes.array(), bytes.position());
    }

    /** Reads as from a terminal, to the end of a line, so that how the host splits its input changes nothing. */
    private byte[] readLine(int length) {
        ByteArrayOutputStream line = new ByteArrayOutputStream();
        int last = 0;
        while (line.size() < length && last != '\n' && last >= 0) {
            last = environment.awaitByte();
            if (last >= 0) {
                line.write(last);
            }
        }
        return line.toByteArray();
    }

    void write(int handle, byte[] bytes) throws CallFailure, IOException {
        Open file = get(handle);
        require(file.mode.writes(), Errno.EBADF);
        if (isConsole(handle)) {
            for (byte b : bytes) {
                environment.output(b & 0xFF);
            }
            return;
        }
        int start = file.mode.appends() ? length(handle) : file.position;
        require(bytes.length <= Integer.MAX_VALUE - start, Errno.EFBIG);
        FileChannel channel = channel(handle).position(start);
        ByteBuffer rest = ByteBuffer.wrap(bytes);
        while (rest.hasRemaining()) {
            channel.write(rest);
        }
        open.put(handle, file.at(start + bytes.length));
    }

    void seek(int handle, int position) throws CallFailure {
        require(!isConsole(handle), Errno.ESPIPE);
        require(position >= 0, Errno.EINVAL);
        open.put(handle, get(handle).at(position));
    }

    int length(int handle) throws CallFailure, IOException {
        if (isConsole(handle)) {
            // Both libraries' fstat ask this of the console, and take 0 for a character device.
            return 0;
        }
        long length = get(handle).name.equals(FEATURES)
                ? FEATURE_BYTES.length
                : channel(handle).size();
        require(length <= Integer.MAX_VALUE, Errno.EFBIG);
        return (int) length;
    }

    private Open get(int handle) throws CallFailure {
        Open file = open.get(handle);
        if (file == null) {
            throw new CallFailure(Errno.EBADF);
        }
        return file;
    }

    /** After a restore, a file is opened again by its name. */
    private FileChannel channel(int handle) throws CallFailure, IOException {
        FileChannel channel = channels.get(handle);
        if (channel == null) {
            channel = folder.open(get(handle).name, get(handle).mode, false);
            channels.put(handle, channel);
        }
        return channel;
    }

    private void release(int handle) {
        FileChannel channel = channels.remove(handle);
        try {
            if (channel != null) {
                channel.close();
            }
        } catch (IOException e) {
            environment.warn("semihosting: closing a file failed: " + e.getMessage());
        }
    }

    private void releaseAll() {
        for (int handle : List.copyOf(channels.keySet())) {
            release(handle);
        }
    }

    private static void require(boolean condition, Errno otherwise) throws CallFailure {
        if (!condition) {
            throw new CallFailure(otherwise);
        }
    }

    @Override
    public void exchange(State state) {
        Map<Integer, Open> saved = state.value(Map.copyOf(open));
        if (state.restoring()) {
            closeAll();
            open.putAll(saved);
        }
    }
}
