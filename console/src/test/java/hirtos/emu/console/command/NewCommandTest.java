package hirtos.emu.console.command;

import static hirtos.emu.console.command.Invocation.cli;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.command.Invocation.Result;
import hirtos.emu.kernel.sdk.Sdk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The starter project, built by the real Make and CMake. */
class NewCommandTest {
    private static final String MAKE = "make -j2";
    private static final String CMAKE = "cmake -B build && cmake --build build -j2";

    @TempDir
    Path temporary;

    private Path project;

    static List<String> boards() {
        return new Sdk().boards();
    }

    private void create(String board) {
        project = temporary.resolve("my project");
        assertThat(cli("new", project, "--board", board).status()).isZero();
    }

    private String build(String command) throws Exception {
        String printed = Child.run(project, command + " && echo built");
        assertThat(printed).endsWith("built\n").doesNotContainIgnoringCase("warning");
        return printed;
    }

    private Result run() {
        return cli("run", project.resolve("build/app.elf"));
    }

    private void edit(String file, String old, String replacement) throws IOException {
        String text = Files.readString(project.resolve(file));
        assertThat(text).contains(old);
        Files.writeString(project.resolve(file), text.replace(old, replacement));
    }

    @ParameterizedTest
    @MethodSource("boards")
    void bothBuildsPassTheTestAtOnce(String board) throws Exception {
        create(board);
        for (String command : List.of(MAKE, "make clean && " + CMAKE)) {
            build(command);
            assertThat(cli("test", project).out()).contains("1 passed, 0 failed");
            assertThat(run().out()).startsWith("ready on " + board + "\n");
        }
    }

    @Test
    void makeRebuildsWhatAHeaderOrASettingChanges() throws Exception {
        create("rv32-virt");
        build(MAKE);
        assertThat(build(MAKE)).doesNotContain("compile", "link");
        edit("sdk/boards/rv32-virt/hirtos_board.h", "\"rv32-virt\"", "\"rv32-virt\" ");
        assertThat(build(MAKE)).contains("src/main.c");
        build(MAKE + " BOARD=esp32c3");
        assertThat(run().out()).startsWith("ready on esp32c3\n");
        assertThat(Child.run(project, "make PARTS=qnx")).contains("no part 'qnx'; choose from", "posix");
    }

    @ParameterizedTest
    @ValueSource(strings = {MAKE, CMAKE})
    void aSkinAndCppJoinIn(String command) throws Exception {
        create("rv32-virt");
        Files.copy(
                Path.of("../samples/firmware/pthreads/pthreads.c"),
                project.resolve("src/main.c"),
                StandardCopyOption.REPLACE_EXISTING);
        Files.writeString(project.resolve("src/early.cpp"), """
                #include <stdio.h>
                struct Early { virtual int greet() { return puts("C++"); } };
                int greeted = (new Early)->greet();
                """);
        edit("Makefile", "PARTS =", "PARTS = posix");
        edit("CMakeLists.txt", "1 PARTS)", "1 PARTS posix)");
        build(command);
        String usual = cli("run", "pthreads", "--board", "rv32-virt").out();
        assertThat(run()).isEqualTo(new Result(0, "C++\n" + usual, ""));

        edit("src/main.c", "pthread_cond_signal(", "(void)(");
        build(command);
        assertThat(run().err())
                .as("a report passes over the SDK's own lines")
                .containsPattern("waits on pthread condvar .* \\(.*src/main.c:");
    }

    @Test
    void nothingIsWrittenIfAFileWouldBeReplaced() throws IOException {
        Path mine = Files.writeString(temporary.resolve("Makefile"), "mine");
        Result result = cli("new", temporary, "--board", "esp32c3");
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("Makefile exists already");
        assertThat(mine).hasContent("mine");
        assertThat(temporary.toFile().list()).containsExactly("Makefile");
        assertThat(cli("new", mine, "--board", "esp32c3").err()).contains("is a file");
    }

    @Test
    void anUnknownBoardMakesNoFolder() {
        assertThat(cli("new", temporary.resolve("p"), "--board", "z80").err()).contains("choose from esp32c3");
        assertThat(temporary).isEmptyDirectory();
    }
}
