package hirtos.emu.kernel.port;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.time.Time;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The cases of {@code services.c} and {@code library.c}. Each runs under both engines, which must agree. */
class ServicesOnHardwareTest {
    private static final Outcome SUCCESS = new Outcome.Exited(0);

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void sleepsOfOneToFiftyTicksEachEndOnTheirOwnTick(int cores) {
        assertEveryCorePrints("sleeps", cores, "woke at " + (1 + 50 * 51 / 2) + "\n");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void equalThreadsTakeTwoTicksEachAndKeepTheirRegisters(int cores) {
        assertEveryCorePrints("slices", cores, "3@0 3@1 4@2 4@3 3@4 3@5 end\n");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void aTimedWaitReturnsItsResultToAThreadThatWasSwitchedOut(int cores) {
        assertEveryCorePrints("timeouts", cores, "0@3, owner at 3\nowner at 10\n1@5\n0@6\n1@8\n");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void callbacksRunAtTopPriorityInTheOrderOfTheirStart(int cores) {
        assertEveryCorePrints("timers", cores, "again1@2/31 again1@4/31 once0@4/31 again1@6/31 end\n");
    }

    @Test
    void anIdleMinuteIsSleptThrough() {
        Guest guest = Guest.ofCase("idle-minute", 1, EngineMode.JIT);

        assertThat(guest.finish().output()).containsExactly("woke at 60000\n");
        Cpu core = guest.machine.cores().get(0);
        assertThat(core.idleCycles()).isGreaterThan(core.cycles / 100 * 99);
        // The idle loop's two instructions for each tick, and start-up.
        assertThat(core.instructions).isBetween(120_000L, 140_000L);
    }

    @Test
    void eachOfAMillionSwitchesIsChargedItsDocumentedCycles() {
        Guest.Result result = Guest.ofCase("switches", 1, EngineMode.JIT).finish();

        assertThat(result.outcome()).isEqualTo(SUCCESS);
        // 40 for the yield and 120 for the switch, then the trap, the stub and the loop.
        assertThat(result.cycles().get(0) / 1_000_000).isBetween(164L, 185L);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void printfOfDoublesAndLongLongsFitsTheSmallestStack(int cores) {
        assertEveryCorePrints("formats", cores, "0.33333 6.02e+23 -1234567890123 fedcba9876543210\nwritten\n");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void preemptionNeverSplitsALine(int cores) {
        Guest.Result result = Guest.runCase("lines", cores);

        assertThat(result.outcome()).isEqualTo(SUCCESS);
        for (String output : result.output()) {
            assertThat(output.lines().distinct())
                    .containsExactlyInAnyOrder(
                            "the quick brown fox 3 jumps over the lazy dog",
                            "the quick brown fox 4 jumps over the lazy dog",
                            "tick");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void theHeapSurvivesPreemptionAndOtherCores(int cores) {
        assertEveryCorePrints("heap", cores, "intact\n");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void errnoAndThreadLocalsBelongToTheirThread(int cores) {
        assertEveryCorePrints("thread-locals", cores, "fresh 0 7\nkept 1 8\n");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void globalAndLocalStaticsAreConstructedOnce(int cores) {
        assertEveryCorePrints("objects", cores, "constructed 2\nconstructed 2\n");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void noAtomicUpdateOfAnySizeIsLost(int cores) {
        long updates = 3 * 1001 * cores;
        List<Long> totals =
                List.of(updates & 0xFF, updates % 2 * 0x81, -updates & 0xFFFF, 3 * updates, updates << 31, 2 * updates);

        String printed = String.join("", Guest.runCase("atomics", cores).output());

        assertThat(Stream.of(printed.strip().split(" ")).map(Long::valueOf)).isEqualTo(totals);
    }

    @Test
    void theFirstCoreToExitFinishesItsHandlersAndGivesTheStatus() {
        Guest.Result result = Guest.runCase("exit-everywhere", 4);

        assertThat(result.outcome()).isEqualTo(new Outcome.Exited(40));
        assertThat(result.output()).containsExactly("farewell\n", "", "", "");
    }

    @Test
    void aThreadReadsStandardInputToItsEnd() {
        assertEveryCorePrints("echo\nto be", 1, "to_be\nEOF\n");
    }

    @Test
    void aThreadMayUseSemihosting() {
        assertEveryCorePrints("semihosting", 1, "from a thread's stack\n");
    }

    @Test
    void aFailedAssertionEndsTheRunAsAnAbortDoes() {
        Guest.Result result = Guest.runCase("assertion", 1);

        assertThat(result.outcome()).isEqualTo(new Outcome.Exited(134));
        assertThat(result.output().get(0)).contains("now_ms() == 42", "library.c");
    }

    @Test
    void returningFromMainExitsOnceTheOtherCoresHaveReturned() {
        Guest.Result result = Guest.runCase("plain", 4);

        assertThat(result.outcome()).isEqualTo(new Outcome.Exited(7));
        assertThat(result.output()).containsExactly("main 0\nfarewell\n", "main 1\n", "main 2\n", "main 3\n");
    }

    @Test
    void aCoreThatNeverReturnsFromMainHoldsTheExitUpForATenthOfASecond() {
        Guest.Result result = Guest.ofCase("others-spin", 2, EngineMode.JIT).finish();

        assertThat(result.outcome()).isEqualTo(SUCCESS);
        assertThat(result.time() / Time.MILLISECOND).isEqualTo(100);
    }

    private static void assertEveryCorePrints(String name, int cores, String expected) {
        Guest.Result result = Guest.runCase(name, cores);

        assertThat(result.output()).hasSize(cores).containsOnly(expected);
        assertThat(result.outcome()).isEqualTo(SUCCESS);
    }
}
