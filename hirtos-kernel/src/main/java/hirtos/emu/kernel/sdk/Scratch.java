package hirtos.emu.kernel.sdk;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;

/** A temporary folder, which is removed even if a signal ends the process first. */
public final class Scratch implements AutoCloseable {
    private final Path folder;
    private final Thread atExit;

    Scratch(String prefix) throws IOException {
        Path made = Files.createTempDirectory(prefix).toRealPath();
        folder = made;
        atExit = new Thread(() -> delete(made));
        Runtime.getRuntime().addShutdownHook(atExit);
    }

    Path folder() {
        return folder;
    }

    /** Removes as much of a file or a folder as it can. It follows no link. */
    public static void delete(Path path) {
        File[] entries = Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)
                ? path.toFile().listFiles()
                : null;
        for (File entry : entries == null ? new File[0] : entries) {
            delete(entry.toPath());
        }
        path.toFile().delete();
    }

    @Override
    public void close() {
        delete(folder);
        try {
            Runtime.getRuntime().removeShutdownHook(atExit);
        } catch (IllegalStateException e) {
            // The process is already ending, and the hook finds nothing left.
        }
    }
}
