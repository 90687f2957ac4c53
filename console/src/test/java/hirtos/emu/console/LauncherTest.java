package hirtos.emu.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The launcher script in a checkout of its own, with scripts that stand in for Maven and Java. */
class LauncherTest {
    private static final String MAVEN = """
            echo built >>builds
            echo "Maven's chatter"
            [ ! -e broken ] || exit 1
            mkdir -p console/target
            : >console/target/hirtos-emu.jar
            """;

    @TempDir
    Path temporary;

    private Path root;
    private Path tools;
    private Path source;

    private record Ended(int status, String out, String err) {}

    @BeforeEach
    void makeCheckout() throws IOException {
        root = temporary.resolve("a checkout");
        source = Files.createDirectories(root.resolve("console/src/main")).resolve("A.java");
        for (Path file : List.of(source, root.resolve("pom.xml"), root.resolve("console/pom.xml"))) {
            Files.createFile(file);
        }
        Files.copy(Path.of("../hirtos-emu"), root.resolve("hirtos-emu"), StandardCopyOption.COPY_ATTRIBUTES);
        tools = Files.createDirectory(temporary.resolve("bin"));
        for (String name :
                List.of("find", "readlink", "ln", "rm", "cp", "mv", "mkdir", "cat", "sed", "touch", "sleep")) {
            tool(name, "PATH='" + System.getenv("PATH") + "' exec " + name + " \"$@\"");
        }
        tool("mvn", MAVEN);
        tool("java", "printf '%s\\n' \"$@\"; exit 7");
        Files.createSymbolicLink(tools.resolve("emu"), Path.of("../a checkout/hirtos-emu"));
    }

    private void tool(String name, String script) throws IOException {
        Path file = Files.writeString(tools.resolve(name), "#!/bin/sh\n" + script + "\n");
        assertThat(file.toFile().setExecutable(true)).isTrue();
    }

    private Process start() throws IOException {
        ProcessBuilder builder = new ProcessBuilder(tools.resolve("emu").toString(), "run", "two words", "*");
        builder.environment().clear();
        builder.environment().putAll(Map.of("PATH", tools.toString(), "HIRTOS_EMU_JAVA_OPTS", "-Da=1 -Db=2"));
        builder.environment().put("HOME", temporary.resolve("home").toString());
        return builder.directory(temporary.toFile()).start();
    }

    private static Ended finish(Process process) throws Exception {
        String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
        return new Ended(process.waitFor(), out, err);
    }

    private int builds() throws IOException {
        return Files.readAllLines(root.resolve("builds")).size();
    }

    @Test
    void buildsOnceThenPassesOnArgumentsAndStatus() throws Exception {
        Ended first = finish(start());
        assertThat(first.status()).isEqualTo(7);
        assertThat(first.out())
                .contains("-Da=1\n-Db=2\n-jar\n")
                .endsWith("hirtos-emu.jar\nrun\ntwo words\n*\n")
                .doesNotContain("building", "chatter");
        assertThat(first.err()).contains("building");
        assertThat(finish(start()).err()).isEmpty();
        assertThat(builds()).isEqualTo(1);
    }

    @Test
    void theHostsMessagesAreNotTranslated() throws Exception {
        tool("java", "echo $LANGUAGE");
        assertThat(finish(start()).out()).isEqualTo("C\n");
    }

    @Test
    void aNewerSourceIsBuilt() throws Exception {
        finish(start());
        Files.setLastModifiedTime(source, FileTime.from(Instant.now().plusSeconds(60)));
        finish(start());
        assertThat(builds()).isEqualTo(2);
    }

    @Test
    void anotherJdkGetsAnArchiveOfItsOwn() throws Exception {
        finish(start());
        Files.setLastModifiedTime(tools.resolve("java"), FileTime.from(Instant.EPOCH));
        finish(start());
        assertThat(builds()).isEqualTo(2);
    }

    @Test
    void launchersThatStartTogetherShareOneBuild() throws Exception {
        for (Process process : List.of(start(), start(), start())) {
            assertThat(finish(process).status()).isEqualTo(7);
        }
        assertThat(builds()).isEqualTo(1);
    }

    @Test
    void theLockOfADeadLauncherIsBroken() throws Exception {
        Process dead = new ProcessBuilder("true").start();
        dead.waitFor();
        Path cache = Files.createDirectories(root.resolve("target/launcher"));
        Files.createSymbolicLink(cache.resolve("lock"), Path.of(Long.toString(dead.pid())));
        assertThat(finish(start()).status()).isEqualTo(7);
    }

    @Test
    void aFailedBuildIsShownAndRunsNothing() throws Exception {
        Files.createFile(root.resolve("broken"));
        Ended ended = finish(start());
        assertThat(ended.status()).isEqualTo(2);
        assertThat(ended.out()).isEmpty();
        assertThat(ended.err()).contains("Maven's chatter", "the build failed");
    }

    private Path makeRelease() throws IOException {
        Files.delete(tools.resolve("mvn"));
        tool("java", """
                for word; do case $word in -Xshare:dump) echo dumped >>"$HOME/dumps"; : >classes.jsa.new ;; esac; done
                printf '%s\\n' "$@"
                """);
        return Files.createFile(Files.createDirectory(root.resolve("lib")).resolve("hirtos-emu.jar"));
    }

    @Test
    void aReleaseKeepsItsArchiveInTheUsersCacheUntilAnotherJarComes() throws Exception {
        Path jar = makeRelease();
        for (int start = 0; start < 2; start++) {
            assertThat(finish(start()).out()).containsPattern("SharedArchiveFile=.*/home/.cache/hirtos-emu/.*jsa\n");
        }
        assertThat(temporary.resolve("home/dumps")).content().hasLineCount(1);
        // An unpacked file keeps its date, which may be an earlier one.
        Files.setLastModifiedTime(jar, FileTime.from(Instant.EPOCH));
        finish(start());
        assertThat(temporary.resolve("home/dumps")).content().hasLineCount(2);
        assertThat(root.resolve("target")).doesNotExist();
    }

    @Test
    void aReleaseRunsQuietlyWithNowhereToWrite() throws Exception {
        makeRelease();
        Files.createFile(temporary.resolve("home"));
        Ended ended = finish(start());
        assertThat(ended.out()).contains("-Xshare:auto\n", "lib/hirtos-emu.jar\nrun\n");
        assertThat(ended.err()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"java", "mvn"})
    void aMissingToolIsNamed(String name) throws Exception {
        Files.delete(tools.resolve(name));
        Ended ended = finish(start());
        assertThat(ended.status()).isEqualTo(2);
        assertThat(ended.err()).contains("cannot find " + name, "install").hasLineCount(1);
    }
}
