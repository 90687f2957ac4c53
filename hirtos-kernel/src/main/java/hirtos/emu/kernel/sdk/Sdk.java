package hirtos.emu.kernel.sdk;

import hirtos.emu.core.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.stream.Stream;

/** The SDK's files, and what {@code sdk.properties} says about them. */
public final class Sdk {
    private final Properties properties = new Properties();

    /**
     * How to compile for one board.
     *
     * @param compilers the usual names of its cross compiler, best first
     * @param packages the Debian packages that provide the compiler and its C library
     * @param sources the runtime's sources, relative to the SDK's folder
     */
    public record Target(
            String board,
            int maxCores,
            List<String> compilers,
            List<String> packages,
            List<String> options,
            List<String> sources) {}

    /**
     * A library or a skin, which is compiled only for a program that uses it. Paths are relative to the SDK's folder.
     *
     * @param headers including one of these brings the part in
     * @param symbols so does an undefined symbol that starts with one of these
     * @param configuration the names of the program's own headers that the part reads
     */
    public record Part(
            String name,
            List<String> headers,
            List<String> symbols,
            List<String> needs,
            List<String> sources,
            List<String> configuration) {}

    public Sdk() {
        try (InputStream in = open("sdk.properties")) {
            properties.load(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public List<String> boards() {
        return list("boards");
    }

    public Target target(String board) {
        if (!boards().contains(board)) {
            throw new BadInputException(
                    "the SDK has no board named '" + board + "'; choose from " + String.join(", ", boards()));
        }
        String processor = value(board + ".processor");
        return new Target(
                board,
                Integer.parseInt(value(board + ".cores")),
                list(processor + ".compilers"),
                list(processor + ".packages"),
                list(processor + ".options"),
                Stream.concat(list(processor + ".sources").stream(), list("sources").stream())
                        .toList());
    }

    /** The compiler's default options, for every board. */
    List<String> compileOptions() {
        return list("compile.options");
    }

    List<String> linkOptions() {
        return list("link.options");
    }

    public List<Part> parts() {
        return list("parts").stream().map(this::part).toList();
    }

    public Part part(String name) {
        return new Part(
                name,
                listIfAny(name + ".headers").stream()
                        .map(header -> name + "/include/" + header)
                        .toList(),
                listIfAny(name + ".symbols"),
                listIfAny(name + ".needs"),
                listIfAny(name + ".sources"),
                listIfAny(name + ".configuration"));
    }

    /** Writes every file of the SDK below a folder. */
    public void unpack(Path folder) throws IOException {
        List<String> names = new ArrayList<>(list("files"));
        for (Part part : parts()) {
            names.addAll(part.headers());
            names.addAll(part.sources());
            names.addAll(listIfAny(part.name() + ".files"));
        }
        for (String name : names) {
            Path file = folder.resolve(name);
            Files.createDirectories(Objects.requireNonNull(file.getParent()));
            try (InputStream in = open(name)) {
                Files.copy(in, file);
            }
        }
    }

    private List<String> list(String key) {
        return List.of(value(key).split(" +", -1));
    }

    private List<String> listIfAny(String key) {
        return properties.containsKey(key) ? list(key) : List.of();
    }

    private String value(String key) {
        return Objects.requireNonNull(properties.getProperty(key), key);
    }

    private static InputStream open(String name) {
        return Objects.requireNonNull(Sdk.class.getResourceAsStream(name), name);
    }
}
