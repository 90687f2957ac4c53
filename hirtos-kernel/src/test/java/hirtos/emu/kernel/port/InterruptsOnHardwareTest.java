package hirtos.emu.kernel.port;

import static hirtos.emu.kernel.port.Guest.assertEveryCorePrints;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.device.Leds;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.time.Time;
import org.junit.jupiter.api.Test;

/** The cases of {@code interrupts.c} and {@code random.c}. */
class InterruptsOnHardwareTest {
    /** The full run sets a million. */
    private static final int RANDOM_CALLS = Integer.getInteger("random.calls", 20_000);

    @OnEachPlatform
    void handlersNestByPriorityAndOnlyTheOutermostReturnSchedules(Platform platform) {
        assertEveryCorePrints("nesting", platform, "( irq2 at 3 ) irq0 woken end\n");
    }

    /** Also A21: going back to level none unmasks everything, whichever way the controller counts. */
    @OnEachPlatform
    void eachAtomicLevelHoldsBackExactlyWhatItSays(Platform platform) {
        assertEveryCorePrints(
                "levels", platform, "irq0 irq2 off@1 irq2 masked@3 irq1 irq0 single woken disabled irq0 end\n");
    }

    @OnEachPlatform
    void aWaitWithInterruptsOffMissesNoSignalAndGetsItsLevelBack(Platform platform) {
        assertEveryCorePrints("atomic-wait", platform, "irq0 1 other 0 0 0@3 level 9 irq0 end\n");
    }

    @OnTwoCores
    void aCoreThatHasStoppedItsTickKnowsTheTimeWhenAnotherWakesIt(Platform platform) {
        assertEveryCorePrints("late-call", platform, "40 42\n");
    }

    @OnTwoCores
    void aHandlerMayAllocateWhileItsThreadDoes(Platform platform) {
        assertEveryCorePrints("heap-in-handler", platform, "intact\n");
    }

    @OnEachPlatform
    void privilegeNestsAndBelongsToItsThread(Platform platform) {
        assertEveryCorePrints("privilege", platform, "other 0 0 ! 0\n");
    }

    @OnEachPlatform
    void aWindowServesOnlyItsThreadAndOnlyAsAsked(Platform platform) {
        assertEveryCorePrints("windows", platform, "start fault 1 in 3, read, fault 1 in 4, !\n");
    }

    @OnEachPlatform
    void withAFaultHandlerOnlyTheThreadEndsAndItsMutexPassesOnFlagged(Platform platform) {
        assertEveryCorePrints(
                "survives",
                platform,
                "fault 0 in 3, abandoned 1, then 0, fault 2 in 4, fault 3 in 5, fault 1 in 6, end\n");
    }

    @Test
    void theUserHearsOfEachThreadThatAFaultEnds() {
        Guest guest = Guest.ofCase("survives", Platform.FVP, EngineMode.JIT);
        guest.finish();
        assertThat(guest.notices).hasSize(4);
        assertThat(guest.notices.get(0)).contains("\"owner\"", "die_owning", "interrupts.c", "hirtos_condvar_signal");
    }

    /** It runs from tick 1 to tick 6, and the tick that ends its first slice also wakes the thread above it. */
    @OnEachBoard
    void statisticsCountWhatTheirNamesSay(Platform platform) {
        assertEveryCorePrints("statistics", platform, "2 2 1 5 1 1024\n");
    }

    @OnEachBoard
    void theDebugCallsPrintAndLightEachCoresLed(Platform platform) {
        Guest guest = Guest.ofCase("debug", platform.full(), EngineMode.JIT);
        assertThat(guest.finish().output()).containsOnly("text 04294967295\n0x00C0FFEE\n");
        if (platform.equals(Platform.VIRT)) {
            assertThat(guest.notices).singleElement().asString().contains("has no LED");
        } else {
            assertThat(guest.machine.part(Leds.class).map(Leds::lit))
                    .contains((1 << platform.board().maxCores()) - 1);
        }
    }

    @Test
    void onArmEachContextKeepsItsVectorsAndASwitchClearsTheMonitor() {
        assertEveryCorePrints("arm-state", Platform.FVP, "strex 1\n");
        assertEveryCorePrints("arm-state", Platform.MPS3, "strex 1\n");
    }

    @OnEachBoard
    void randomCallsGetFaultsAndNeverAJavaExceptionOrABrokenProperty(Platform platform) {
        Image image = Guest.cases(platform);
        int counter = image.symbols().addressOf("random_calls_made").orElseThrow();
        Guest guest = new Guest(image, platform, EngineMode.JIT, true);
        guest.machine.limit(Time.SECOND);
        Snapshot boot = Snapshot.of(guest.machine);
        int runs = 0;
        for (int calls = 0; calls < RANDOM_CALLS; calls += guest.machine.ram().readWord(counter)) {
            boot.restore(guest.machine);
            Outcome outcome =
                    guest.type("random-calls\n" + ++runs + "\n").finish().outcome();
            if (outcome instanceof Outcome.Faulted fault) {
                assertThat(fault.cause()).as("seed %d", runs).doesNotContain("kernel check failed");
            }
        }
        assertThat(guest.notices).hasSizeGreaterThan(20);
    }
}
