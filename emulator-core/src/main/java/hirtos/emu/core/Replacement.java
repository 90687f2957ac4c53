package hirtos.emu.core;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * A file's new content, which takes the place of the old only when it is whole. Until then it is a hidden file in the
 * same folder. A pipe or a device has nothing to spoil, and is written directly.
 */
public final class Replacement implements AutoCloseable {
    private static final int MOST_LINKS = 40;

    private final Path target;
    private final @Nullable Path draft;
    private final OutputStream stream;

    private Replacement(Path target, @Nullable Path draft, OutputStream stream) {
        this.target = target;
        this.draft = draft;
        this.stream = stream;
    }

    public static Replacement of(Path path) throws IOException {
        Path target = path;
        for (int i = 0; i < MOST_LINKS && !isDescriptor(target) && Files.isSymbolicLink(target); i++) {
            target = target.resolveSibling(Files.readSymbolicLink(target));
        }
        if (isDescriptor(target) || Files.isSymbolicLink(target) || (Files.exists(target) && !isReplaceable(target))) {
            // Opening /dev/stderr afresh must not empty the file that it leads to.
            return new Replacement(path, null, new FileOutputStream(path.toFile(), isDescriptor(target)));
        }
        Path draft = target.resolveSibling(
                ".hirtos-emu-" + Long.toHexString(ThreadLocalRandom.current().nextLong()));
        draft.toFile().deleteOnExit();
        return new Replacement(target, draft, Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW));
    }

    /** What went wrong, in words for a message that already names the file. */
    public static String reason(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "its folder does not exist";
        } else if (failure instanceof AccessDeniedException) {
            return "permission denied";
        }
        String text = String.valueOf(failure instanceof FileSystemException e ? e.getReason() : failure.getMessage());
        return text.endsWith(")") ? text.substring(text.lastIndexOf('(') + 1, text.length() - 1) : text;
    }

    private static boolean isDescriptor(Path path) {
        return path.toString().startsWith("/dev/std") || path.startsWith("/dev/fd") || path.startsWith("/proc");
    }

    private static boolean isReplaceable(Path file) {
        return Files.isRegularFile(file)
                && Files.isWritable(file)
                && Files.isWritable(file.toAbsolutePath().resolveSibling(""));
    }

    public OutputStream stream() {
        return stream;
    }

    /** Puts what has been written in place. */
    public void commit() throws IOException {
        stream.close();
        if (draft == null) {
            return;
        }
        PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
        try {
            if (view != null && Files.exists(target)) {
                view.setPermissions(Files.getPosixFilePermissions(target));
            }
            Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
        } catch (FileSystemException e) {
            // A file that is mounted into a container can be written, but not replaced.
            try (OutputStream out = Files.newOutputStream(target)) {
                Files.copy(draft, out);
            }
        }
    }

    /** Drops whatever has not been committed. */
    @Override
    public void close() throws IOException {
        try {
            stream.close();
        } finally {
            if (draft != null) {
                Files.deleteIfExists(draft);
            }
        }
    }
}
