package hirtos.emu.kernel;

import static hirtos.emu.kernel.Bench.TICK;
import static hirtos.emu.kernel.Call.ALLOW_PREEMPTION;
import static hirtos.emu.kernel.Call.HOLD_PREEMPTION;
import static hirtos.emu.kernel.Call.PAUSE;
import static hirtos.emu.kernel.Call.START_SCHEDULER;
import static hirtos.emu.kernel.Call.THREAD_DELAY;
import static hirtos.emu.kernel.Call.THREAD_DELAY_UNTIL;
import static hirtos.emu.kernel.Call.THREAD_EXIT;
import static hirtos.emu.kernel.Call.THREAD_RESUME;
import static hirtos.emu.kernel.Call.THREAD_SUSPEND;
import static hirtos.emu.kernel.Call.THREAD_YIELD;
import static hirtos.emu.kernel.Call.TIME_US;
import static hirtos.emu.kernel.KernelThread.IDLE;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchedulingTest {
    private final Bench core = Bench.initialized();

    @Test
    void theTickThreadRunsFirstAndThenTheMostUrgentThread() {
        core.thread(3);
        int high = core.thread(9);
        core.call(START_SCHEDULER);
        assertThat(core.running()).isEqualTo(KernelThread.TICK);
        core.runCallbacks();
        assertThat(core.running()).isEqualTo(high).isEqualTo(3);
    }

    @Test
    void onlyIdleIsPrivileged() {
        int thread = core.thread(3);
        assertThat(List.of(IDLE, KernelThread.TICK, thread))
                .map(id -> core.port.contexts.get(id).privileged())
                .containsExactly(true, false, false);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5, 31})
    void equalPrioritiesTakeTurnsOfTwoTicks(int priority) {
        int a = core.thread(priority);
        int b = core.thread(priority);
        core.start();
        List<Integer> turns = new ArrayList<>();
        for (int i = 0; i < 6; i++) {
            turns.add(core.running());
            core.ticks(1);
        }
        assertThat(turns).containsExactly(a, a, b, b, a, a);
    }

    @Test
    void aPreemptedThreadKeepsItsPlaceAndTheRestOfItsSlice() {
        int a = core.thread(5);
        int b = core.thread(5);
        core.start();
        core.ticks(1);
        int high = core.thread(6);
        assertThat(core.running()).isEqualTo(high);
        core.call(THREAD_EXIT);
        assertThat(core.running()).isEqualTo(a);
        core.ticks(1);
        assertThat(core.running()).isEqualTo(b);
    }

    @Test
    void wakingAnEqualPriorityDoesNotPreemptButYieldingLetsItRun() {
        int a = core.thread(5);
        int b = core.suspendedThread(5);
        core.thread(4);
        core.start();
        core.call(THREAD_YIELD);
        core.call(THREAD_RESUME, b);
        assertThat(core.running()).isEqualTo(a);
        core.call(THREAD_YIELD);
        assertThat(core.running()).isEqualTo(b);
    }

    @Test
    void aHoldPutsOffRotationUntilItEnds() {
        int a = core.thread(5);
        int b = core.thread(5);
        core.start();
        core.call(HOLD_PREEMPTION);
        core.ticks(5);
        core.call(PAUSE);
        core.assertRefused("must not block", THREAD_DELAY, TICK);
        assertThat(core.running()).isEqualTo(a);
        core.call(ALLOW_PREEMPTION);
        assertThat(core.running()).isEqualTo(b);
    }

    @Test
    void everyDelayEndsOnItsOwnTick() {
        int thread = core.thread(5);
        core.start();
        for (int ticks = 1; ticks <= 100; ticks++) {
            core.call(THREAD_DELAY, (ticks - 1) * TICK + 1);
            core.ticks(ticks - 1);
            assertThat(core.running()).isEqualTo(IDLE);
            core.ticks(1);
            assertThat(core.running()).isEqualTo(thread);
        }
        assertThat(core.call(TIME_US)).isEqualTo(5050 * TICK);
    }

    @Test
    void aDelayThatIsNotInTheFutureReturnsAtOnce() {
        int thread = core.thread(5);
        core.start();
        core.ticks(3);
        core.call(THREAD_DELAY, 0);
        core.call(THREAD_DELAY_UNTIL, 0);
        core.call(THREAD_DELAY_UNTIL, 3 * TICK);
        assertThat(core.running()).isEqualTo(thread);
        core.call(THREAD_DELAY_UNTIL, 3 * TICK + 1);
        assertThat(core.running()).isEqualTo(IDLE);
        core.ticks(1);
        assertThat(core.running()).isEqualTo(thread);
    }

    @Test
    void aBlockedThreadThatIsSuspendedStopsWhenItsWaitEnds() {
        int worker = core.thread(9);
        int boss = core.thread(5);
        core.start();
        core.call(THREAD_DELAY, 2 * TICK);
        core.call(THREAD_SUSPEND, worker);
        core.ticks(4);
        assertThat(core.running()).isEqualTo(boss);
        core.call(THREAD_RESUME, worker);
        assertThat(core.running()).isEqualTo(worker);
    }

    @Test
    void resumingABlockedThreadDoesNotShortenItsWait() {
        int worker = core.thread(9);
        int boss = core.thread(5);
        core.start();
        core.call(THREAD_DELAY, 2 * TICK);
        core.call(THREAD_SUSPEND, worker);
        core.call(THREAD_RESUME, worker);
        core.ticks(1);
        assertThat(core.running()).isEqualTo(boss);
        core.ticks(1);
        assertThat(core.running()).isEqualTo(worker);
    }

    @Test
    void theTickStopsWhenNoThreadCanEverRunAgain() {
        int thread = core.thread(5);
        core.start();
        core.call(THREAD_DELAY, TICK);
        core.ticks(1);
        core.call(THREAD_SUSPEND, thread);
        assertThat(core.port.ticking).isFalse();
        assertThat(core.kernel.applicationThreads()).map(ThreadStatus::activity).containsExactly("is suspended");
    }

    @Test
    void aCallIsChargedItsOwnCyclesAndASwitchOnlyIfThereIsOne() {
        int other = core.suspendedThread(5);
        core.thread(5);
        core.start();
        core.call(THREAD_RESUME, other);
        core.port.cycles = 0;
        core.call(TIME_US);
        assertThat(core.port.cycles).isEqualTo(26);
        core.call(THREAD_YIELD);
        assertThat(core.port.cycles).isEqualTo(26 + 53 + 184);
    }
}
