package hirtos.emu.separation;

import static org.junit.jupiter.api.Assumptions.assumeFalse;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.memory.Range;
import hirtos.emu.kernel.sdk.BuildRequest;
import hirtos.emu.kernel.sdk.SdkBuild;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** HiRTOS programs for 16 MiB at 0x4000_0000 of the MPS3, each compiled when a test first needs it. */
final class SdkPartition {
    private static final Map<String, Image> IMAGES = new ConcurrentHashMap<>();

    private SdkPartition() {}

    /** {@code NAME.elf} comes from {@code NAME.c}. Without the cross compiler, the test is skipped. */
    static Image image(String name) {
        return IMAGES.computeIfAbsent(name, SdkPartition::build);
    }

    private static Image build(String name) {
        List<Path> sources = List.of(Path.of("src/test/firmware", name.replace(".elf", ".c")));
        List<String> options = List.of("-Wall", "-Wextra", "-Werror", "-mthumb");
        Optional<Range> memory = Optional.of(Range.of(0x4000_0000, 16 << 20));
        try {
            Path file = Files.createTempFile("partition", ".elf");
            try {
                SdkBuild.build(new BuildRequest(Rig.MPS3, 1, file, sources, options, List.of(), memory), System.err);
                return Image.parse(name, Files.readAllBytes(file));
            } catch (BadInputException refused) {
                assumeFalse(refused.getMessage().contains("apt install"), refused.getMessage());
                throw refused;
            } finally {
                Files.deleteIfExists(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
