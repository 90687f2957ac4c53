package hirtos.emu.console.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hirtos.emu.console.Firmware;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.state.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DebuggerTest extends AtTheConsole {
    private static String at(String mark) throws IOException {
        return "stepped.c:" + Firmware.line("stepped.c", mark) + "\n";
    }

    private void loadStepped(String processor, String options) throws IOException, InterruptedException {
        Firmware.build(folder, processor, "stepped.c", "-g " + options);
        type("load app.elf --board " + (processor.equals("arm") ? "mps3-an536" : "rv32-virt"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"hello --board fvp-r52 --cores 4", "hello --board rv32-virt --cores 4", "partitions", "blinky"})
    void steppingForwardAndBackGivesTheSameState(String image) {
        Random random = new Random(1);
        // The partitions sample ends after four short bursts of work, so each round starts it afresh.
        boolean brief = image.equals("partitions");
        int most = brief ? 60 : 300;
        type("load " + image);
        for (int round = 0; round < 12; round++) {
            if (brief) {
                type("reset");
            }
            type(
                    "run " + random.nextInt(900) + "us",
                    "core " + random.nextInt(session.machine().cores().size()));
            int first = 1 + random.nextInt(most);
            int second = 1 + random.nextInt(most);
            Snapshot before = state();
            type("step " + first);
            Snapshot between = state();
            assertThat(type("step " + second)).doesNotContain("exited");
            type("reverse-step " + (first + second));
            assertThat(state().equals(before)).as("back in round %d", round).isTrue();
            type("step " + (first + second), "reverse-step " + second);
            assertThat(state().equals(between)).as("between in round %d", round).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"fvp-r52", "rv32-virt"})
    void lookingAndGoingBackChangeNeitherTheCyclesNorTheOutput(String board) {
        String load = "load messages --cores 4 --board " + board;
        String plain = type(load, "continue");
        List<Long> expected = cycles();

        StringBuilder seen =
                new StringBuilder(type(load, "break on_doorbell", "watch mailboxes[2].hops", "catch switch core 1"));
        for (int stop = 0; stop < 8; stop++) {
            seen.append(type(
                    "continue", "threads", "mutexes", "condvars", "timers", "irqs", "mpu", "regs all", "backtrace"));
            seen.append(type("device uart0", "x/8 $sp", "print mailboxes", "disassemble", "step 7", "reverse-step 3"));
        }
        seen.append(type("reverse-continue", "reverse-continue", "reverse-continue", "delete", "continue"));
        seen.append(type("reverse-continue", "continue"));

        assertThat(cycles()).isEqualTo(expected);
        assertThat(hops(seen.toString())).hasSize(12).isEqualTo(hops(plain));
    }

    private static List<String> hops(String text) {
        return Pattern.compile("Hop \\d+ came from core \\d")
                .matcher(text)
                .results()
                .map(hop -> hop.group())
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"riscv, -O0", "riscv, -O2", "arm, -O2 -mthumb"})
    void aWatchpointAndReverseContinueFindWhoLastWroteAWord(String processor, String options) throws Exception {
        loadStepped(processor, options);
        type("continue", "watch total");
        assertThat(type("reverse-continue")).contains("old value 24", "new value 9", at("last"));
        assertThat(type("print total")).isEqualTo("24\n");
        assertThat(type("reverse-continue")).contains("old value 6", "new value 24", at("after"));
        assertThat(type("delete", "rwatch total", "continue")).contains("total read by", "value 9", at("read"));
    }

    @ParameterizedTest
    @CsvSource({"riscv, -O0", "riscv, -O2", "arm, -O0", "arm, -O2 -mthumb"})
    void nextStaysInItsCallAndStepLineEntersOthers(String processor, String options) throws Exception {
        loadStepped(processor, options);
        assertThat(type("break main", "continue")).contains(at("first"));
        assertThat(type("next")).contains(at("call"));
        assertThat(type("step-line")).contains(at("test"));
        assertThat(type("next")).contains(at("recurse"));
        assertThat(type("next", "print total")).contains(at("after")).endsWith("\n6\n");
        assertThat(type("finish")).contains("in main");
        type("until stepped.c:" + Firmware.line("stepped.c", "bump"), "up");
        assertThat(type("next")).contains(at("last"));
    }

    @ParameterizedTest
    @CsvSource({"riscv", "arm"})
    void nextGoesOnThroughTheRestOfTheLineThatItReturnsTo(String processor) throws Exception {
        loadStepped(processor, "-O0");
        type("break stepped.c:" + Firmware.line("stepped.c", "after") + " if n == 2", "continue", "delete");
        assertThat(type("next", "next", "next", "print n"))
                .contains(at("after"))
                .endsWith("\n3\n");
    }

    @Test
    void aConditionSeesArgumentsInBothDirections() throws Exception {
        loadStepped("riscv", "-O2");
        assertThat(type("break factorial if n % 2 == 0", "continue", "continue", "locals"))
                .contains("n = 2");
        assertThat(type("reverse-continue", "print n")).endsWith("\n4\n");
        assertThat(type("reverse-continue")).startsWith("the history begins here");
        assertThat(type("disable 1", "catch fault", "continue")).contains("breakpoint");
    }

    @Test
    void cppNamesAreTypedAndShownAsTheSourceHasThem() throws Exception {
        Firmware.build(folder, "riscv", "classes.cpp", "-g -O0 -fno-exceptions");
        type("load app.elf --board rv32-virt");
        assertThat(type("break twice")).contains(" in twice", "and 1 more");
        assertThat(type("delete", "break Ring::push")).contains("in dsp::Ring<int>::push");
        assertThat(type("trace calls function push", "continue", "print head", "print ::head"))
                .endsWith("\n5\n9\n");
        assertThat(type("print mode == dsp::Mode::Fast")).containsPattern("^(1|true)\n");
        assertThat(type("continue")).contains("dsp::Ring<int>::push").doesNotContain("_Z");
    }

    @Test
    void gdbsInfoCommandsAreUnderstood() {
        type("load deadlock", "continue");
        assertThat(type("info threads", "i r pc", "INFO break")).isEqualTo(type("threads", "regs pc", "breakpoints"));
    }

    @Test
    void aBreakpointCanBeForOneCoreAndThread() {
        type("load messages --cores 4", "break relay core 2 thread relay");
        assertThat(type("continue")).contains("core 2, thread relay: ");
        assertThat(type("continue")).contains("exited with status 0");
    }

    @Test
    void typedInputIsReplayedAndItsEchoIsNot() {
        type(
                "load uart-driver",
                "continue",
                "send \"abc\\n\"",
                "expect \"ABC\"",
                "continue",
                "send \"quit\\n\"",
                "continue");
        Snapshot end = state();
        assertThat(type("reverse-continue", "continue"))
                .contains("exited with status 0")
                .doesNotContain("ABC");
        assertThat(state().equals(end)).isTrue();
    }

    @Test
    void aChangeIsUndoneByGoingBackAndMadeAgainByGoingOn() throws Exception {
        loadStepped("riscv", "-O0");
        type(
                "until stepped.c:" + Firmware.line("stepped.c", "read"),
                "set total = 41",
                "continue",
                "assert other == 41");
        type("break factorial", "reverse-continue", "assert total == 7", "delete", "continue", "assert other == 41");
        type("break main", "reverse-continue", "set other = 1", "continue");
        assertThat(type("print other"))
                .as("a change in the past discards the later one")
                .isEqualTo("9\n");
    }

    @Test
    void aReplayNeitherWritesNorReadsTheHostsFiles() throws Exception {
        Firmware.build(folder, "riscv", "appends.c", "-g -O1");
        Path log = Files.writeString(folder.resolve("log"), "ab");
        type("load app.elf --board rv32-virt --files .", "continue");
        assertThat(log).hasContent("abx");
        Files.writeString(log, "changed");
        assertThat(type("reverse-continue", "continue", "print length", "print first"))
                .endsWith("\n3\n97 'a'\n");
        assertThat(log).hasContent("changed");
    }

    @Test
    void theDeadlockLeadsToBothLines() {
        type("load deadlock", "continue");
        assertThat(type("mutexes")).containsPattern("0 +inherit +sensor +1 +logger");
        assertThat(type("threads")).containsPattern("logger +10 +10 .* waits for mutex 0");
        assertThat(type("up")).contains("hirtos_mutex_acquire(journal);");
        assertThat(type("thread logger", "up")).contains("hirtos_mutex_acquire(bus);");
    }

    @Test
    void lookingAtAUartTakesNoByte() {
        type("load bare-metal", "send \"A\"");
        assertThat(type("device uart0.RBR/THR", "x/1b 0x10000000")).contains("0x00000041", ": 41");
        assertThat(session.machine().input().size()).isEqualTo(1);
    }

    @Test
    void partitionsAreSuspendedAndRebootedAndThatIsUndone() {
        type("load partitions", "run 5ms", "suspend scaler", "run 1ms");
        assertThat(type("partitions")).containsPattern("scaler +0 +suspended +1 ");
        assertThat(type("resume scaler", "reboot adder", "run 1ms", "partitions"))
                .containsPattern("adder +1 +\\w+ +2 ");
        Snapshot end = state();
        assertThat(type("reverse-continue", "partitions")).containsPattern("adder +1 +\\w+ +1 ");
        type("run 7ms");
        assertThat(state().equals(end)).isTrue();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "break nowhere | nowhere",
                "break deadlock.c:999 | no code at or after line 999",
                "delete 4 | no breakpoint 4",
                "core 3 | no core 3",
                "thread nobody | no thread named",
                "watch 0x70000000 | no memory or device",
                "x 0x70000000 | cannot read",
                "regs r99 | no register named",
                "partitions | no partitions",
                "finish | outermost"
            })
    void aMistakeIsNamed(String line, String message) {
        type("load deadlock");
        assertThatThrownBy(() -> type(line))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void anInstructionInAnItBlockIsShownWithItsCondition() throws Exception {
        Firmware.build(folder, "arm", "conditional.S", "-g");
        type("load app.elf --board mps3-an536");

        assertThat(type("disassemble main 7"))
                .contains("addeq r2, #1", "ldreq r3, [r1]", "movne r2, #2", "movs r2, #3");
        assertThat(type("until conditional", "step")).endsWith("=> ldreq r3, [r1]\n");
        assertThat(type("disassemble")).contains("ldreq r3, [r1]", "movne r2, #2");
        assertThat(type("continue")).containsPattern("instruction +ldreq r3, \\[r1]");
    }
}
