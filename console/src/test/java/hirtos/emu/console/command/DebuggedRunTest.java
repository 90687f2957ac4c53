package hirtos.emu.console.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hirtos.emu.console.Firmware;
import hirtos.emu.console.shell.Failure;
import hirtos.emu.console.shell.Keyboard;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.time.Time;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the console keeps of a plain run's speed and results, and what it adds for partitions and input. */
class DebuggedRunTest extends AtTheConsole {
    private static final String SHARING = """
            #include <hirtos.h>
            HIRTOS_STACK(one, 1024);
            HIRTOS_STACK(two, 1024);
            static void spin(void *unused) { (void)unused; for (;;) { __asm__ volatile(""); } }
            static void burst(void *unused)
            {
                (void)unused;
                while (hirtos_time_us() < 4000) {}
                hirtos_thread_delay(1000000);
            }
            int main(void)
            {
                hirtos_initialize();
                hirtos_thread_create("spin", spin, 0, 5, one, sizeof one);
                hirtos_thread_create("burst", burst, 0, 6, two, sizeof two);
                hirtos_start_scheduler();
            }
            """;

    @Test
    void codeWithNoBreakpointInItRunsTranslated() throws Exception {
        Firmware.build(folder, "riscv", "returns.c", "-g -O2");
        type("load app.elf --board rv32-virt", "break spin", "continue", "break handler", "watch untouched");
        // Translation happens on another host thread, so it is waited for.
        long translated = 0;
        long before = 0;
        Cpu core = session.machine().cores().get(0);
        for (int i = 0; i < 2000 && translated <= 0.99 * (core.instructions - before); i++) {
            before = core.instructions;
            translated = -session.machine().translatedInstructions();
            assertThat(type("run 5ms")).isEmpty();
            translated += session.machine().translatedInstructions();
        }
        assertThat((double) translated).isGreaterThan(0.99 * (core.instructions - before));
        assertThat(type("break returns.c:" + Firmware.line("returns.c", "loop"), "run 1us"))
                .contains("breakpoint 4");
    }

    @Test
    void aWatchpointSeesEachReadingOfALoopThatWaits() throws Exception {
        Firmware.build(folder, "riscv", "waits.c", "-g -O2 -DCOUNTER=MTIME -DTICKS=10000000");
        type("load app.elf --board rv32-virt", "run 100ms", "rwatch 0x0200BFF8");
        Cpu core = session.machine().cores().get(0);
        for (int i = 0; i < 20; i++) {
            long before = core.instructions;
            assertThat(type("continue")).contains("read by");
            assertThat(core.instructions - before).isLessThan(20);
        }
    }

    @Test
    void aStoreExclusiveWaitsForMemoryWhetherOrNotItPasses() throws Exception {
        String source = """
                int word;
                void handler(void) {}
                int main(void)
                {
                    __asm__ volatile("ldrex r0, [%0]; .balign 128; first: strex r1, r0, [%0]; second: strex r2, r0, [%0]; b ."
                                     : : "r"(&word) : "r0", "r1", "r2");
                    return 0;
                }
                """;
        Firmware.build(
                folder,
                "arm",
                Files.writeString(folder.resolve("two.c"), source).toString(),
                "-O2");
        type("load app.elf --board mps3-an536 --wait-states data=50", "break first", "continue");
        Cpu core = session.machine().cores().get(0);
        for (int status = 0; status <= 1; status++) {
            long before = core.cycles;
            type("step");
            assertThat(core.slots[1 + status]).isEqualTo(status);
            assertThat(core.cycles - before).isBetween(50L, 60L);
        }
    }

    @ParameterizedTest
    @CsvSource({"riscv, -O0", "riscv, -O2", "arm, -O0", "arm, -O2 -mthumb"})
    void finishShowsWhatWasReturned(String processor, String options) throws Exception {
        Firmware.build(folder, processor, "returns.c", "-g " + options);
        type("load app.elf --board " + (processor.equals("arm") ? "mps3-an536" : "rv32-virt"));
        assertThat(type("until narrow", "finish")).contains("narrow returned -3\n");
        assertThat(type("until wide", "finish")).contains("wide returned -5000000000\n");
        assertThat(type("until real", "finish")).contains("real returned 2.5\n");
        assertThat(type("until point", "finish")).contains("point returned {x = 1.5, y = -2}\n");
        assertThat(type("until large", "finish")).doesNotContain("returned");
    }

    @ParameterizedTest
    @ValueSource(strings = {"blinky", "philosophers --board rv32-virt", "philosophers --board fvp-r52"})
    void skippingIdleTicksChangesNoCountAndNoFigure(String image) {
        String[] lines = {"run 1200ms", "timing", "timeline 3ms", "timeline 1s", "threads", "reverse-step 333", "step 5"
        };
        type("load " + image, "trace kernel to served.txt");
        String served = type(lines);
        List<Long> expected = cycles();
        type("reset");
        assertThat(type(lines)).isEqualTo(served);
        assertThat(cycles()).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"catch interrupt", "break __hirtos_idle"})
    void noIdleTickIsSkippedThatAPointMayWant(String point) {
        type("load blinky", point + " if $nanos > 20500000", "continue");
        assertThat(session.machine().now()).isBetween(20_500 * Time.MICROSECOND, 21_500 * Time.MICROSECOND);
    }

    @Test
    void textThatIsGoneBackOverCanBeExpectedAgainButNotEarly() {
        type("load messages --cores 4", "expect \"Hop 5\"");
        List<Long> there = cycles();
        type("continue", "reverse-continue");
        assertThatThrownBy(() -> type("expect \"Hop 5\" within 1ns")).isInstanceOf(Failure.class);
        assertThat(type("expect \"Hop 5\"")).isEmpty();
        assertThat(cycles()).isEqualTo(there);
    }

    @Test
    void aSemihostingReadWaitsForTheKeyboard() throws Exception {
        Firmware.build(folder, "riscv", "appends.c", "-g -O1 -DNAME=\":tt\"");
        Deque<String> keys = new ArrayDeque<>(List.of("", "k"));
        session.useKeyboard(() -> new Keyboard() {
            @Override
            public Optional<byte[]> read(long millis) {
                return Optional.ofNullable(keys.poll()).map(text -> text.getBytes(StandardCharsets.UTF_8));
            }

            @Override
            public void close() {}
        });
        assertThat(type("load app.elf --board rv32-virt", "continue")).contains("waiting for input");
        assertThat(type("uart", "print first")).endsWith("107 'k'\n");
        assertThat(type("reverse-continue", "continue", "print first")).endsWith("107 'k'\n");
    }

    @Test
    void aPartitionOffItsCoreIsSeenAsItWasLeft() {
        type("load partitions", "break work", "continue", "delete", "step 3");
        String name = session.machine().hypervisor().orElseThrow().guests().get(0);
        type("partition " + name, "thread stage");
        String[] looks = {"backtrace", "regs", "print $sp"};
        String onCore = type(looks);
        type("suspend " + name, "run 1ms");
        Snapshot before = state();
        assertThat(type("partition " + name)).contains("partition " + name + ", thread stage");
        assertThat(type(looks)).isEqualTo(onCore);
        assertThat(type("partition recorder", "backtrace stage")).contains("in work at");
        assertThat(state().equals(before)).isTrue();
    }

    @Test
    void aThreadIsNotChargedForTheTimeThatItsPartitionLost() throws Exception {
        Path source = Files.writeString(folder.resolve("a.c"), SHARING);
        Invocation.build(folder, "fvp-r52", "--base", "0x40000000", "--size", "0x1000000", source);
        Files.writeString(folder.resolve("m.toml"), """
                board = "fvp-r52"
                [[partition]]
                name = "a"
                image = "app.elf"
                memory = [{ base = 0x4000_0000, size = 0x100_0000 }]
                """);
        // Of the 10ms that it has, the burst takes the first 4.
        assertThat(type("load m.toml", "run 2ms", "suspend a", "run 100ms", "resume a", "run 8ms", "threads"))
                .containsPattern("burst .* (39|40)\\.\\d%")
                .containsPattern("spin .* (59|60)\\.\\d%");
    }

    @Test
    void aPlicSourceIsRaisedListedAndWithdrawn() {
        assertThat(type("load bare-metal --board rv32-virt", "raise plic 33", "irqs"))
                .containsPattern("(?s)PLIC:.*\n33 +0 +- +pending");
        assertThat(type("device plic.pending1")).contains("0x00000002");
        assertThat(type("lower plic 33", "device plic.pending1")).contains("0x00000000");
    }

    @Test
    void statsAreThoseOfAPlainRun() throws Exception {
        Invocation.cli("run", "hello", "--stats", folder.resolve("run.json"));
        type("load hello --stats console.json", "step 50", "reverse-step 9", "continue");
        session.close();
        assertThat(Files.readString(folder.resolve("console.json")))
                .startsWith(Files.readString(folder.resolve("run.json")).replaceFirst("(?s)\"host\".*", ""));
    }

    @Test
    void forbiddenTextThatIsGoneBackOverIsForgottenUntilItComesAgain() {
        type("load shell --fail-on \"counted to 3\"", "run 350ms", "send \"count\\n\"");
        assertThat(type("run 10ms")).contains("(--fail-on)");
        type("reverse-step 100000000");
        assertThat(type("run 360ms")).contains("(--fail-on)");

        type("reverse-step 100000000", "run 350ms", "set counter = 7", "send \"count\\n\"");

        assertThat(type("run 10ms")).contains("counted to 7").doesNotContain("(--fail-on)");
    }

    @Test
    void aPartitionIsShownItsOwnGicAndNotTheBoards() {
        type("load failover", "run 1ms", "set *0xAF000000 = 1");

        assertThat(type("device gicd.CTLR")).isEqualTo("gicd.CTLR  0xaf000000  0x00000051\n");
    }
}
