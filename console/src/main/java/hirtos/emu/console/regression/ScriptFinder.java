package hirtos.emu.console.regression;

import hirtos.emu.console.io.Shard;
import hirtos.emu.core.BadInputException;
import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/** Chooses the scripts of a run, in an order that is the same on every machine of a farm. */
public final class ScriptFinder extends SimpleFileVisitor<Path> {

    private final List<Path> found = new ArrayList<>();

    private ScriptFinder() {}

    /** Each file that is named, and the {@code .emu} files under each folder, once each. */
    public static List<Path> find(List<String> names) {
        ScriptFinder finder = new ScriptFinder();
        Set<Path> seen = new HashSet<>();
        List<Path> scripts = new ArrayList<>();
        try {
            names.forEach(name -> finder.search(Path.of(name)));
            Collections.sort(finder.found);
            for (Path script : finder.found) {
                if (seen.add(Files.isRegularFile(script) ? script.toRealPath() : script)) {
                    scripts.add(script);
                }
            }
        } catch (IOException e) {
            throw new BadInputException("cannot read " + e.getMessage(), e);
        }
        if (scripts.isEmpty()) {
            throw new BadInputException("found no .emu script in " + String.join(", ", names));
        }
        return scripts;
    }

    /** Deals the scripts out in turn, and gives hand I of {@code I/N}. */
    public static List<Path> shard(List<Path> scripts, String choice) {
        Shard shard = Shard.parse(choice);
        return IntStream.range(0, scripts.size())
                .filter(index -> index % shard.count() == shard.number() - 1)
                .mapToObj(scripts::get)
                .toList();
    }

    private void search(Path path) {
        if (!Files.exists(path)) {
            throw new BadInputException(path + ": no such file or folder");
        }
        if (!Files.isDirectory(path)) {
            found.add(path);
            return;
        }
        try {
            Files.walkFileTree(path, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, this);
        } catch (IOException e) {
            throw new BadInputException("cannot search " + e.getMessage(), e);
        }
    }

    @Override
    public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
        if (attributes.isRegularFile()
                && file.toString().toLowerCase(Locale.ROOT).endsWith(".emu")) {
            found.add(file);
        }
        return FileVisitResult.CONTINUE;
    }

    @Override
    public FileVisitResult visitFileFailed(Path file, IOException failure) throws IOException {
        return failure instanceof FileSystemLoopException
                ? FileVisitResult.CONTINUE
                : super.visitFileFailed(file, failure);
    }
}
