package hirtos.emu.kernel.port;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertAll;
import static org.junit.jupiter.api.Assumptions.abort;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.kernel.sdk.BuildRequest;
import hirtos.emu.kernel.sdk.SdkBuild;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** A guest program that is compiled when a test first needs it, once for each board. */
final class Program {
    private static final Path FIRMWARE = Path.of("src/test/firmware");

    private final List<String> arguments;
    private final Map<String, Image> images = new ConcurrentHashMap<>();

    /** Compiler options, and sources below {@code src/test/firmware}. */
    Program(String... arguments) {
        this.arguments = List.of(arguments);
    }

    Image image(Platform platform) {
        return images.computeIfAbsent(platform.board().name(), this::build);
    }

    /** A machine with the program on it. The case's name is the first line of its input. */
    Guest start(String name, Platform platform, EngineMode engine) {
        return new Guest(image(platform), platform, engine, true).type(name + "\n");
    }

    Guest.Result run(String name, Platform platform) {
        return Guest.underBothEngines(engine -> start(name, platform, engine));
    }

    /** The case must exit with 0. Gives what it printed on core 0. */
    String pass(String name, Platform platform) {
        Guest.Result result = run(name, platform);
        assertThat(result.outcome())
                .as("%s on %s: %s", name, platform, result.output())
                .isEqualTo(Guest.SUCCESS);
        return result.output().get(0);
    }

    /** Runs every case that {@code check.h} lists for the program. */
    void passAll(Platform platform) {
        List<String> names = pass("list", platform).lines().toList();
        assertThat(names).isNotEmpty();
        assertAll(names.stream().map(name -> () -> pass(name, platform)));
    }

    /** What the compiler says of a program that it refuses. */
    String refusal(Platform platform) {
        ByteArrayOutputStream diagnostics = new ByteArrayOutputStream();
        assertThat(compile(platform.board().name(), diagnostics))
                .as("the build fails")
                .isEmpty();
        return diagnostics.toString(StandardCharsets.UTF_8);
    }

    private Image build(String board) {
        ByteArrayOutputStream diagnostics = new ByteArrayOutputStream();
        Optional<Image> image = compile(board, diagnostics);
        assertThat(diagnostics.toString(StandardCharsets.UTF_8)).isEmpty();
        return image.orElseThrow();
    }

    private Optional<Image> compile(String board, ByteArrayOutputStream diagnostics) {
        List<String> options = new ArrayList<>(List.of("-Wall", "-Wextra", "-Werror", "-I" + FIRMWARE));
        List<Path> sources = new ArrayList<>();
        for (String argument : arguments) {
            if (argument.startsWith("-")) {
                options.add(argument);
            } else {
                sources.add(FIRMWARE.resolve(argument));
            }
        }
        try {
            Path file = Files.createTempFile("program", ".elf");
            try {
                SdkBuild.build(
                        new BuildRequest(board, 1, file, sources, options, List.of(), Optional.empty()), diagnostics);
                return Optional.of(Image.parse("program.elf", Files.readAllBytes(file)));
            } catch (BadInputException refused) {
                if (refused.getMessage().contains("apt install")) {
                    abort(refused.getMessage());
                }
                return Optional.empty();
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
