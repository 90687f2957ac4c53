package hirtos.emu.kernel.port;

import static hirtos.emu.kernel.port.Guest.SUCCESS;
import static hirtos.emu.kernel.port.Guest.assertEveryCorePrints;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.time.Time;
import java.util.List;
import java.util.stream.Stream;

/** The cases of {@code services.c} and {@code library.c}. Each runs under both engines, which must agree. */
class ServicesOnHardwareTest {
    @OnEachPlatform
    void sleepsOfOneToFiftyTicksEachEndOnTheirOwnTick(Platform platform) {
        assertEveryCorePrints("sleeps", platform, "woke at " + (1 + 50 * 51 / 2) + "\n");
    }

    @OnEachPlatform
    void equalThreadsTakeTwoTicksEachAndKeepTheirRegisters(Platform platform) {
        assertEveryCorePrints("slices", platform, "3@0 3@1 4@2 4@3 3@4 3@5 end\n");
    }

    @OnEachPlatform
    void aTimedWaitReturnsItsResultToAThreadThatWasSwitchedOut(Platform platform) {
        assertEveryCorePrints("timeouts", platform, "0@3, owner at 3\nowner at 10\n1@5\n0@6\n1@8\n");
    }

    @OnEachPlatform
    void callbacksRunAtTopPriorityInTheOrderOfTheirStart(Platform platform) {
        assertEveryCorePrints("timers", platform, "again1@2/31 again1@4/31 once0@4/31 again1@6/31 end\n");
    }

    @OnEachBoard
    void anIdleMinuteIsSleptThrough(Platform platform) {
        Guest guest = Guest.ofCase("idle-minute", platform, EngineMode.JIT);

        assertThat(guest.finish().output()).containsExactly("woke at 60000\n");
        Cpu core = guest.machine.cores().get(0);
        assertThat(core.idleCycles()).isGreaterThan((core.cycles / 100) * 99);
        // The idle loop's two instructions for each tick, and start-up.
        assertThat(core.instructions).isBetween(120_000L, 150_000L);
    }

    @OnEachBoard
    void eachOfManySwitchesIsChargedItsDocumentedCycles(Platform platform) {
        Guest.Result result = Guest.ofCase("switches", platform, EngineMode.JIT).finish();

        assertThat(result.outcome()).isEqualTo(SUCCESS);
        // 53 for the yield and 184 for the switch, then the trap, the stub and the loop.
        assertThat(result.cycles().get(0) / 100_000).isBetween(241L, 262L);
    }

    @OnEachPlatform
    void printfOfDoublesAndLongLongsFitsTheSmallestStack(Platform platform) {
        assertEveryCorePrints("formats", platform, "0.33333 6.02e+23 -1234567890123 fedcba9876543210\nwritten\n");
    }

    @OnEachPlatform
    void preemptionNeverSplitsALine(Platform platform) {
        Guest.Result result = Guest.runCase("lines", platform);

        assertThat(result.outcome()).isEqualTo(SUCCESS);
        for (String output : result.output()) {
            assertThat(output.lines().distinct())
                    .containsExactlyInAnyOrder(
                            "the quick brown fox 3 jumps over the lazy dog",
                            "the quick brown fox 4 jumps over the lazy dog",
                            "tick");
        }
    }

    @OnEachPlatform
    void theHeapSurvivesPreemptionAndOtherCores(Platform platform) {
        assertEveryCorePrints("heap", platform, "intact\n");
    }

    @OnEachPlatform
    void errnoAndThreadLocalsBelongToTheirThread(Platform platform) {
        assertEveryCorePrints("thread-locals", platform, "fresh 0 7\nkept 1 8\n");
    }

    @OnEachPlatform
    void globalAndLocalStaticsAreConstructedOnce(Platform platform) {
        assertEveryCorePrints("objects", platform, "constructed 2\nconstructed 2\n");
    }

    @OnEachPlatform
    void noAtomicUpdateOfAnySizeIsLost(Platform platform) {
        long updates = 3 * 1001 * platform.cores();
        List<Long> totals =
                List.of(updates & 0xFF, updates % 2 * 0x81, -updates & 0xFFFF, 3 * updates, updates << 31, 2 * updates);

        String printed = String.join("", Guest.runCase("atomics", platform).output());

        assertThat(Stream.of(printed.strip().split(" ")).map(Long::valueOf)).isEqualTo(totals);
    }

    @OnEachBoard
    void theFirstCoreToExitFinishesItsHandlersAndGivesTheStatus(Platform platform) {
        Guest.Result result = Guest.runCase("exit-everywhere", platform.full());

        assertThat(result.outcome()).isEqualTo(new Outcome.Exited(40));
        assertThat(result.output()).startsWith("farewell\n");
        assertThat(String.join("", result.output())).isEqualTo("farewell\n");
    }

    @OnEachBoard
    void aThreadReadsStandardInputToItsEnd(Platform platform) {
        assertEveryCorePrints("echo\nto be", platform, "to_be\nEOF\n");
    }

    @OnEachBoard
    void aThreadMayUseSemihosting(Platform platform) {
        assertEveryCorePrints("semihosting", platform, "from a thread's stack\n");
    }

    @OnEachBoard
    void aFailedAssertionEndsTheRunAsAnAbortDoes(Platform platform) {
        Guest.Result result = Guest.runCase("assertion", platform);

        assertThat(result.outcome()).isEqualTo(new Outcome.Exited(134));
        assertThat(result.output().get(0)).contains("now_ms() == 42", "library.c");
    }

    @OnEachBoard
    void returningFromMainExitsOnceTheOtherCoresHaveReturned(Platform platform) {
        Guest.Result result = Guest.runCase("plain", platform.full());

        assertThat(result.outcome()).isEqualTo(new Outcome.Exited(7));
        assertThat(result.output())
                .isEqualTo(List.of("main 0\nfarewell\n", "main 1\n", "main 2\n", "main 3\n")
                        .subList(0, platform.board().maxCores()));
    }

    @OnTwoCores
    void aCoreThatNeverReturnsFromMainHoldsTheExitUpForATenthOfASecond(Platform platform) {
        Guest.Result result =
                Guest.ofCase("others-spin", platform, EngineMode.JIT).finish();

        assertThat(result.outcome()).isEqualTo(SUCCESS);
        assertThat(result.time() / Time.MILLISECOND).isBetween(100L, 102L);
    }
}
