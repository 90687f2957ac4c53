package hirtos.emu.kernel.project;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.Replacement;
import hirtos.emu.kernel.sdk.Scratch;
import hirtos.emu.kernel.sdk.Sdk;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The {@code new} command: a project that builds with Make or CMake alone, and that the emulator tests. */
public final class Project {
    private static final String SDK_FOLDER = "sdk";

    /** Where the builds look for the emulator when it is not on the PATH. Git ignores it. */
    private static final String LAUNCHER_FILE = ".emulator";

    private static final List<String> TEMPLATES = List.of(
            ".github/workflows/firmware.yml",
            ".gitignore",
            "CMakeLists.txt",
            "Makefile",
            "README.md",
            "src/main.c",
            "tests/app.emu",
            "toolchain.cmake");

    private final Sdk sdk = new Sdk();
    private final Map<String, String> files = new TreeMap<>();

    public Project(String board, Optional<String> launcher) {
        String packages = String.join(" ", sdk.target(board).packages());
        List<String> parts = sdk.parts().stream()
                .filter(part -> !part.headers().isEmpty())
                .map(Sdk.Part::name)
                .toList();
        for (String name : TEMPLATES) {
            files.put(
                    name,
                    template(name)
                            .replace("@BOARD@", board)
                            .replace("@PACKAGES@", packages)
                            .replace("@PARTS@", String.join(" ", parts)));
        }
        launcher.ifPresent(path -> files.put(LAUNCHER_FILE, path + "\n"));
    }

    /** Writes nothing if that would replace a file, and leaves nothing if it fails, so that it can be tried again. */
    public void write(Path folder) {
        if (Files.exists(folder) && !Files.isDirectory(folder)) {
            throw new BadInputException(folder + " is a file; name a folder for the project");
        }
        files.keySet().forEach(name -> requireAbsent(folder.resolve(name)));
        requireAbsent(folder.resolve(SDK_FOLDER));
        List<Path> made = Stream.concat(files.keySet().stream(), Stream.of(SDK_FOLDER))
                .map(name -> outermostAbsent(folder.toAbsolutePath().resolve(name)))
                .toList();
        try {
            for (Map.Entry<String, String> file : files.entrySet()) {
                Path path = folder.toAbsolutePath().resolve(file.getKey());
                Files.createDirectories(Objects.requireNonNull(path.getParent()));
                Files.writeString(path, file.getValue());
            }
            sdk.unpack(folder.resolve(SDK_FOLDER));
        } catch (IOException e) {
            made.forEach(Scratch::delete);
            throw new BadInputException("cannot write a project in " + folder + ": " + Replacement.reason(e), e);
        }
    }

    /** The first thing that writing this file makes: a folder above it, or else itself. */
    private static Path outermostAbsent(Path path) {
        Path parent = path.getParent();
        return parent != null && Files.notExists(parent, LinkOption.NOFOLLOW_LINKS) ? outermostAbsent(parent) : path;
    }

    private static void requireAbsent(Path path) {
        if (Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            throw new BadInputException(path + " exists already; choose another folder, or move that away");
        }
    }

    /** A resource has no leading dot, since Git and Maven would take it as meant for them. */
    private static String template(String name) {
        String resource = name.startsWith(".") ? name.substring(1) : name;
        try (InputStream in = Objects.requireNonNull(Project.class.getResourceAsStream(resource), resource)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
