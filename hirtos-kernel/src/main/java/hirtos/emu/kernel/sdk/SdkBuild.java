package hirtos.emu.kernel.sdk;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.Hex;
import hirtos.emu.core.Replacement;
import hirtos.emu.core.memory.Range;
import hirtos.emu.kernel.Layout;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** The {@code build} command: compiles the SDK's runtime and the parts that are used, then the user's sources, and links. */
public final class SdkBuild {
    /** What debug information calls the temporary folder, so that the same sources always give the same image. */
    private static final String SDK_IN_DEBUG_INFO = "hirtos-sdk";

    /** What a POSIX program's usual command line has, and a bare-metal GCC refuses. */
    private static final List<String> HOSTED_THREAD_OPTIONS = List.of("-pthread", "-lpthread", "-lrt");

    private static final String ONE_RANGE = """
        MEMORY { RAM : ORIGIN = 0x%x, LENGTH = 0x%x }
        REGION_ALIAS("CODE", RAM);
        REGION_ALIAS("CONSTANTS", RAM);
        REGION_ALIAS("DATA", RAM);
        INCLUDE hirtos_sections.ld
        """;

    private final Sdk sdk;
    private final BuildRequest request;
    private final Sdk.Target target;
    private final Path folder;

    private final Parts parts;

    private SdkBuild(Sdk sdk, BuildRequest request, Sdk.Target target, Path folder) {
        this.parts = new Parts(sdk, request, folder);
        this.sdk = sdk;
        this.request = request;
        this.target = target;
        this.folder = folder;
    }

    /**
     * Builds an image with the cross compiler on the PATH, whose messages go to {@code diagnostics}.
     *
     * @throws BadInputException if the request is wrong, there is no compiler, or the sources do not compile and link;
     *     the output file is then as it was
     */
    public static void build(BuildRequest request, OutputStream diagnostics) {
        build(request, System.getenv().getOrDefault("PATH", ""), diagnostics);
    }

    static void build(BuildRequest request, String searchPath, OutputStream diagnostics) {
        Sdk sdk = new Sdk();
        Sdk.Target target = sdk.target(request.board());
        try {
            check(request, target);
            CrossCompiler compiler = CrossCompiler.find(target, searchPath);
            try (Scratch scratch = new Scratch("hirtos-sdk")) {
                sdk.unpack(scratch.folder());
                new SdkBuild(sdk, request, target, scratch.folder()).compile(compiler, diagnostics);
            }
        } catch (IOException | UncheckedIOException e) {
            throw new BadInputException("cannot build " + request.output() + ": " + e.getMessage(), e);
        }
    }

    private static void check(BuildRequest request, Sdk.Target target) throws IOException {
        if (request.cores() < 1 || request.cores() > target.maxCores()) {
            String cores = target.maxCores() == 1 ? "one core" : "1 to " + target.maxCores() + " cores";
            throw new BadInputException(target.board() + " has " + cores + ", not " + request.cores());
        }
        Optional<Range> unfit = request.memory()
                .filter(range -> range.isEmpty()
                        || range.start() < Layout.NULL_BYTES
                        || !range.isAligned(Layout.ALIGNMENT)
                        || !Range.ALL.contains(range));
        if (unfit.isPresent()) {
            throw new BadInputException("--base and --size must be multiples of " + Layout.ALIGNMENT
                    + ", and give a range from " + Hex.of(Layout.NULL_BYTES) + " up that ends within 4 GiB");
        }
        if (request.sources().isEmpty()) {
            throw new BadInputException("nothing to build; name at least one source file");
        }
        Path output = request.output().toAbsolutePath();
        if (Files.isDirectory(output)) {
            throw new BadInputException(request.output() + " is a folder; name the file to write");
        }
        Path parent = output.getParent();
        if (parent == null || !Files.isDirectory(parent)) {
            throw new BadInputException("cannot write " + request.output() + ": its folder does not exist");
        }
        if (!Files.isWritable(Files.exists(output) ? output : parent)) {
            throw new BadInputException("cannot write " + request.output() + ": permission denied");
        }
        for (Path source : request.sources()) {
            if (!Files.isRegularFile(source)) {
                throw new BadInputException(source + (Files.exists(source) ? ": not a file" : ": no such file"));
            }
            if (Files.exists(output) && Files.isSameFile(source, output)) {
                throw new BadInputException(source + " is both a source and the output; choose another output");
            }
        }
    }

    private void compile(CrossCompiler compiler, OutputStream diagnostics) throws IOException {
        Path image = folder.resolve("image.elf");
        if (request.memory().isPresent()) {
            Range memory = request.memory().get();
            Files.writeString(boardFolder().resolve("memory.ld"), ONE_RANGE.formatted(memory.start(), memory.bytes()));
        }
        if (!compiler.run(folder, runtimeArguments(), diagnostics)) {
            throw new BadInputException("the compiler failed on the SDK, which is known to compile with Debian's "
                    + String.join(" and ", target.packages()));
        }
        compileParts(parts.addIncluded(attempt(compiler, dependencyArguments()).messages), compiler, diagnostics);
        Attempt link = attempt(compiler, applicationArguments(image));
        List<Sdk.Part> missing = link.succeeded ? List.of() : parts.addReferenced(link.messages);
        if (!missing.isEmpty()) {
            // Objects and archives show no headers, and sleep is declared in one of the C library's own.
            compileParts(missing, compiler, diagnostics);
            link = attempt(compiler, applicationArguments(image));
        }
        link.show(diagnostics);
        if (!link.succeeded) {
            new Attempt(false, AbsentPosix.explain(link.messages)).show(diagnostics);
        }
        if (!link.succeeded || !Files.exists(image)) {
            throw new BadInputException("the compiler failed, so " + request.output() + " was not written");
        }
        try (Replacement output = Replacement.of(request.output())) {
            Files.copy(image, output.stream());
            output.commit();
        }
    }

    /** The messages are bytes, one to a character. */
    private record Attempt(boolean succeeded, String messages) {
        void show(OutputStream diagnostics) throws IOException {
            diagnostics.write(messages.getBytes(StandardCharsets.ISO_8859_1));
            diagnostics.flush();
        }
    }

    private static Attempt attempt(CrossCompiler compiler, List<String> arguments) {
        ByteArrayOutputStream messages = new ByteArrayOutputStream();
        try {
            boolean succeeded = compiler.run(Path.of("."), arguments, messages);
            return new Attempt(succeeded, messages.toString(StandardCharsets.ISO_8859_1));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A fault in the program's configuration is met by every source, and is shown once. */
    private void compileParts(List<Sdk.Part> added, CrossCompiler compiler, OutputStream diagnostics)
            throws IOException {
        List<String> sources =
                added.stream().flatMap(part -> part.sources().stream()).toList();
        List<Attempt> attempts = sources.parallelStream()
                .map(source -> attempt(compiler, partArguments(source)))
                .distinct()
                .toList();
        for (Attempt each : attempts) {
            each.show(diagnostics);
            if (!each.succeeded) {
                throw new BadInputException("the SDK does not compile with this program's configuration, so "
                        + request.output() + " was not written");
            }
        }
    }

    private List<String> partArguments(String source) {
        List<String> arguments = commonArguments();
        arguments.addAll(parts.includeOptions());
        arguments.addAll(parts.sharedOptions());
        arguments.addAll(parts.configurationOptions());
        arguments.add("-fmacro-prefix-map=" + folder + "=" + SDK_IN_DEBUG_INFO);
        Collections.addAll(
                arguments, "-Wall", "-Wextra", "-c", folder.resolve(source).toString());
        Collections.addAll(arguments, "-o", folder.resolve(source + ".o").toString());
        return arguments;
    }

    private List<String> dependencyArguments() {
        List<String> arguments = commonArguments();
        arguments.addAll(request.options());
        arguments.add("-M");
        addProgram(arguments);
        return arguments;
    }

    /** The parts' folders come last, so that a program's own {@code queue.h} is not taken for a skin's. */
    private void addProgram(List<String> arguments) {
        request.sources().forEach(source -> arguments.add(asOperand(source)));
        request.extraArguments().stream()
                .filter(argument -> !HOSTED_THREAD_OPTIONS.contains(argument))
                .forEach(arguments::add);
        arguments.addAll(parts.configurationOptions());
        arguments.addAll(parts.includeOptions());
    }

    private List<String> commonArguments() {
        List<String> arguments = new ArrayList<>(target.options());
        Collections.addAll(
                arguments,
                "--specs=" + CrossCompiler.PICOLIBC_SPECS,
                "--specs=" + folder.resolve("runtime/hirtos.specs"));
        arguments.addAll(sdk.compileOptions());
        Collections.addAll(
                arguments,
                "-fdebug-prefix-map=" + folder + "=" + SDK_IN_DEBUG_INFO,
                "-I" + folder.resolve("include"),
                "-I" + boardFolder());
        return arguments;
    }

    private List<String> runtimeArguments() {
        List<String> arguments = commonArguments();
        Collections.addAll(arguments, "-Wall", "-Wextra", "-c");
        arguments.addAll(target.sources());
        return arguments;
    }

    private List<String> applicationArguments(Path image) {
        List<String> arguments = commonArguments();
        arguments.add("-DHIRTOS_CORES=" + request.cores());
        arguments.addAll(request.options());
        arguments.addAll(sdk.linkOptions());
        Collections.addAll(
                arguments,
                "-L" + folder.resolve("runtime"),
                "-T" + boardFolder().resolve("memory.ld"),
                "-o",
                image.toString(),
                folder.resolve("runtime/note.S").toString());
        target.sources().forEach(source -> arguments.add(objectOf(source).toString()));
        for (Sdk.Part part : parts.used()) {
            part.sources()
                    .forEach(source ->
                            arguments.add(folder.resolve(source + ".o").toString()));
        }
        addProgram(arguments);
        return arguments;
    }

    private Path boardFolder() {
        return folder.resolve("boards").resolve(target.board());
    }

    private Path objectOf(String source) {
        return folder.resolve(source.substring(source.lastIndexOf('/') + 1, source.lastIndexOf('.')) + ".o");
    }

    /** Keeps GCC from taking a file for an option or for a list of options. */
    private static String asOperand(Path source) {
        String name = source.toString();
        return name.startsWith("-") || name.startsWith("@") ? "./" + name : name;
    }
}
