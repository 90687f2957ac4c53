package hirtos.emu.core.semihosting;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The only way from a guest to the host's files: regular files under the folder that the user offered. */
final class Folder {
    private final @Nullable Path offered;
    private final Environment environment;
    private boolean adviceGiven;

    Folder(@Nullable Path offered, Environment environment) {
        this.offered = offered;
        this.environment = environment;
    }

    /** Creates and truncates, as the mode asks, only when {@code afresh}. */
    FileChannel open(String name, Mode mode, boolean afresh) throws CallFailure, IOException {
        Set<OpenOption> options = new HashSet<>();
        options.add(LinkOption.NOFOLLOW_LINKS);
        if (mode.reads()) {
            options.add(StandardOpenOption.READ);
        }
        if (mode.writes()) {
            options.add(StandardOpenOption.WRITE);
        }
        if (afresh && mode.creates()) {
            options.add(StandardOpenOption.CREATE);
        }
        if (afresh && mode.truncates()) {
            options.add(StandardOpenOption.TRUNCATE_EXISTING);
        }
        Path entry = entry(name);
        return FileChannel.open(Files.isSymbolicLink(entry) ? entry.toRealPath() : entry, options);
    }

    void remove(String name) throws CallFailure, IOException {
        Files.delete(entry(name));
    }

    void rename(String from, String to) throws CallFailure, IOException {
        Files.move(entry(from), entry(to), StandardCopyOption.ATOMIC_MOVE);
    }

    /** The directory entry for a name. It is absent, a regular file, or a link to a regular file in the folder. */
    private Path entry(String name) throws CallFailure, IOException {
        Path root = root(name);
        if (name.isEmpty()) {
            throw new CallFailure(Errno.ENOENT);
        }
        Path relative;
        try {
            relative = root.getFileSystem().getPath(name).normalize();
        } catch (InvalidPathException e) {
            throw new CallFailure(Errno.EINVAL);
        }
        if (relative.getRoot() != null || relative.startsWith("..")) {
            throw outside(name);
        }
        // Each step is checked, so that not even the existence of something outside shows in the error.
        Path entry = root;
        Path target = root;
        for (Path step : relative) {
            entry = target.resolve(step);
            target = entry;
            // Not only symbolic links lead elsewhere: on Windows a junction does, and is not one.
            if (Files.exists(entry, LinkOption.NOFOLLOW_LINKS)) {
                if (!Files.exists(entry) || !entry.toRealPath().startsWith(root)) {
                    throw outside(name);
                }
                target = entry.toRealPath();
            }
        }
        if (Files.exists(target) && !Files.isRegularFile(target)) {
            // A pipe or a device could block the emulator for ever.
            throw new CallFailure(Files.isDirectory(target) ? Errno.EISDIR : Errno.EACCES);
        }
        return entry;
    }

    private Path root(String name) throws CallFailure, IOException {
        if (offered != null) {
            return subfolder(offered.toRealPath(), name);
        }
        if (!adviceGiven) {
            adviceGiven = true;
            environment.warn("semihosting: the guest asked for the file " + quoted(name)
                    + ", but no folder was offered; use --files DIR");
        }
        throw new CallFailure(Errno.EACCES);
    }

    private Path subfolder(Path whole, String name) throws CallFailure, IOException {
        Path root = whole;
        for (Path step : whole.getFileSystem().getPath(environment.subfolder())) {
            root = root.resolve(step);
            if (!Files.exists(root, LinkOption.NOFOLLOW_LINKS)) {
                Files.createDirectory(root);
                environment.warn("semihosting: made " + root + " for a partition's files; with files = \".\" in the"
                        + " manifest, it has all of " + offered);
            }
            root = root.toRealPath();
            if (!root.startsWith(whole)) {
                throw outside(name);
            }
        }
        return root;
    }

    private CallFailure outside(String name) {
        environment.warn("semihosting: refused " + quoted(name) + ", which is not a relative path inside " + offered);
        return new CallFailure(Errno.EACCES);
    }

    /** A name from the guest, made safe for the user's terminal. */
    private static String quoted(String name) {
        return "'" + name.replaceAll("\\p{Cc}", "?") + "'";
    }
}
