package hirtos.emu.kernel.sdk;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Which of the SDK's parts a program uses, and what of the program's options they are compiled with. */
final class Parts {
    /** Options that decide what a program's configuration header says. Their value may be the next argument. */
    private static final List<String> PASSED_ON = List.of(
            "-D",
            "-U",
            "-I",
            "-include",
            "-imacros",
            "-iquote",
            "-isystem",
            "-idirafter",
            "-fdebug-prefix-map=",
            "-ffile-prefix-map=",
            "-fshort-",
            "-fno-short-");

    private static final Pattern QUOTED_SYMBOL = Pattern.compile("`(\\w+)'");

    private final Sdk sdk;
    private final BuildRequest request;
    private final Path folder;
    private final List<Sdk.Part> used = new ArrayList<>();

    /** The SDK has been unpacked into the folder. */
    Parts(Sdk sdk, BuildRequest request, Path folder) {
        this.sdk = sdk;
        this.request = request;
        this.folder = folder;
    }

    List<Sdk.Part> used() {
        return List.copyOf(used);
    }

    /** Adds the parts whose headers are in the preprocessor's list of dependencies, and gives the new ones. */
    List<Sdk.Part> addIncluded(String dependencies) {
        String prefix = folder.getFileName() + "/";
        String paths = dependencies.replace(File.separatorChar, '/');
        return add(part -> part.headers().stream().anyMatch(header -> paths.contains(prefix + header)));
    }

    /** The same for the symbols that a failed link complains of. */
    List<Sdk.Part> addReferenced(String messages) {
        List<String> symbols = QUOTED_SYMBOL
                .matcher(messages)
                .results()
                .map(match -> match.group(1))
                .toList();
        return add(part ->
                symbols.stream().anyMatch(symbol -> part.symbols().stream().anyMatch(symbol::startsWith)));
    }

    private List<Sdk.Part> add(Predicate<Sdk.Part> wanted) {
        int before = used.size();
        sdk.parts().stream().filter(wanted).forEach(this::add);
        return List.copyOf(used.subList(before, used.size()));
    }

    private void add(Sdk.Part part) {
        if (!used.contains(part)) {
            part.needs().forEach(name -> add(sdk.part(name)));
            used.add(part);
        }
    }

    /** The folders of every part's headers. */
    List<String> includeOptions() {
        return sdk.parts().stream()
                .map(part -> "-I" + folder.resolve(part.name()).resolve("include"))
                .toList();
    }

    /** The folders of those sources that have a part's configuration header beside them. */
    List<String> configurationOptions() {
        List<String> headers = sdk.parts().stream()
                .flatMap(part -> part.configuration().stream())
                .toList();
        return request.sources().stream()
                .map(source -> Objects.requireNonNullElse(source.getParent(), Path.of(".")))
                .distinct()
                .filter(home -> headers.stream().anyMatch(header -> Files.exists(home.resolve(header))))
                .map(home -> "-I" + home)
                .toList();
    }

    /** The program's options that a part must share. Those for warnings, the language and optimization are its own. */
    List<String> sharedOptions() {
        List<String> all = new ArrayList<>(request.options());
        all.addAll(request.extraArguments());
        List<String> shared = new ArrayList<>();
        boolean isValue = false;
        for (String argument : all) {
            if (isValue || PASSED_ON.stream().anyMatch(argument::startsWith)) {
                shared.add(argument);
            }
            isValue = !isValue && PASSED_ON.contains(argument);
        }
        return shared;
    }
}
