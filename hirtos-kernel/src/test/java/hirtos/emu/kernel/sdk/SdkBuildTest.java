package hirtos.emu.kernel.sdk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.abort;

import hirtos.emu.core.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SdkBuildTest {
    private static final String BOARD = "rv32-virt";

    private final ByteArrayOutputStream diagnostics = new ByteArrayOutputStream();

    @TempDir
    Path folder;

    @Test
    void everyResourceIsUnpacked() throws IOException {
        new Sdk().unpack(folder);
        assertThat(filesBelow(folder)).isEqualTo(filesBelow(Path.of("src/main/resources/hirtos/emu/kernel/sdk")));
    }

    @Test
    void aMissingCompilerIsAnsweredWithThePackagesToInstall() throws IOException {
        BuildRequest request = request(BOARD, 1, folder.resolve("a.elf"), source("a.c", ""));
        assertThatThrownBy(() -> SdkBuild.build(request, folder.toString(), diagnostics))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("apt install gcc-riscv64-unknown-elf picolibc-riscv64-unknown-elf");
    }

    @Test
    void aWrongRequestNamesItsFault() throws IOException {
        Path source = source("a.c", "");
        Path output = folder.resolve("a.elf");
        assertRefused(request("z80", 1, output, source), "choose from esp32c3, fvp-r52, mps3-an536, rv32-virt");
        assertRefused(request(BOARD, 5, output, source), "1 to 4 cores");
        assertRefused(request("esp32c3", 2, output, source), "esp32c3 has one core, not 2");
        assertRefused(request(BOARD, 1, output, folder.resolve("b.c")), "b.c: no such file");
        assertRefused(request(BOARD, 1, source, source), "both a source and the output");
        assertRefused(request(BOARD, 1, folder.resolve("none/a.elf"), source), "folder does not exist");
    }

    @Test
    void aFailedBuildShowsTheDiagnosticsAndKeepsTheOldImage() throws IOException {
        assumeCompiler();
        Path output = source("a.elf", "old");
        assertRefused(request(BOARD, 1, output, source("a.c", "int main(void) { return oops; }")), "was not written");
        assertThat(diagnostics.toString(StandardCharsets.UTF_8)).contains("a.c:1:", "oops");
        assertThat(output).hasContent("old");
    }

    @Test
    void threeLanguagesBuildWithoutAWordIntoTheSameImageEachTime() throws IOException {
        assumeCompiler();
        Path[] sources = {
            source("a.c", "#include <hirtos.h>\nint b(void); int main(void) { return b(); }"),
            source("b.cpp", "#include <hirtos.h>\nextern int c; extern \"C\" int b() { return *new int(c); }"),
            source("c.S", ".file \"c.S\"\n.data\n.global c\nc: .long 0\n")
        };
        SdkBuild.build(request(BOARD, 1, folder.resolve("1.elf"), sources), diagnostics);
        SdkBuild.build(request(BOARD, 1, folder.resolve("2.elf"), sources), diagnostics);
        assertThat(diagnostics.toString(StandardCharsets.UTF_8)).isEmpty();
        assertThat(folder.resolve("1.elf")).isNotEmptyFile().hasSameBinaryContentAs(folder.resolve("2.elf"));
    }

    @Test
    void aProgramsOwnHeaderHidesASkinsAndNothingOfTheSkinIsLinked() throws IOException {
        assumeCompiler();
        source("semaphore.h", "#define STATUS 0\n");
        Path main = source("a.c", "#include <semaphore.h>\nint main(void) { return STATUS; }");
        Path image = folder.resolve("a.elf");

        SdkBuild.build(
                new BuildRequest(
                        BOARD, 1, image, List.of(main), List.of("-I" + folder), List.of("-pthread"), Optional.empty()),
                diagnostics);

        assertThat(Files.readString(image, StandardCharsets.ISO_8859_1))
                .contains("hirtos-sdk")
                .doesNotContain("hirtos-sdk/library", "hirtos-sdk/posix", "pthread_");
    }

    private static void assumeCompiler() throws IOException {
        try {
            CrossCompiler.find(new Sdk().target(BOARD), System.getenv().getOrDefault("PATH", ""));
        } catch (BadInputException absent) {
            abort(absent.getMessage());
        }
    }

    private void assertRefused(BuildRequest request, String cause) {
        assertThatThrownBy(() -> SdkBuild.build(request, diagnostics))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    private static BuildRequest request(String board, int cores, Path output, Path... sources) {
        return new BuildRequest(
                board, cores, output, List.of(sources), List.of("-Wall", "-Wextra"), List.of(), Optional.empty());
    }

    private Path source(String name, String text) throws IOException {
        return Files.writeString(folder.resolve(name), text);
    }

    private static List<Path> filesBelow(Path root) throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            return files.filter(Files::isRegularFile)
                    .map(root::relativize)
                    .sorted()
                    .toList();
        }
    }
}
