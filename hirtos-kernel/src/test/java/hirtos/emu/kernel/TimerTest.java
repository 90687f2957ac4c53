package hirtos.emu.kernel;

import static hirtos.emu.kernel.Bench.FUNCTION;
import static hirtos.emu.kernel.Bench.GLOBAL;
import static hirtos.emu.kernel.Bench.INHERIT;
import static hirtos.emu.kernel.Bench.TICK;
import static hirtos.emu.kernel.Call.ALLOW_PREEMPTION;
import static hirtos.emu.kernel.Call.HOLD_PREEMPTION;
import static hirtos.emu.kernel.Call.MUTEX_ACQUIRE;
import static hirtos.emu.kernel.Call.NEXT_CALLBACK;
import static hirtos.emu.kernel.Call.THREAD_DELAY;
import static hirtos.emu.kernel.Call.THREAD_SUSPEND;
import static hirtos.emu.kernel.Call.TIMER_CREATE;
import static hirtos.emu.kernel.Call.TIMER_RUNNING;
import static hirtos.emu.kernel.Call.TIMER_START;
import static hirtos.emu.kernel.Call.TIMER_STOP;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimerTest {
    private final Bench core = Bench.initialized();

    TimerTest() {
        core.call(TIMER_CREATE);
        core.call(TIMER_CREATE);
        core.thread(5);
        core.start();
    }

    private void start(int timer, int ticks, boolean periodic) {
        core.call(TIMER_START, timer, ticks * TICK, periodic ? 1 : 0, FUNCTION, 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 31, 32, 33, 64, 200})
    void timersKeepTheirPeriodWhateverTheSizeOfTheWheel(int period) {
        start(0, period, true);
        start(1, period, false);
        core.ticks(3 * period);
        assertThat(core.callbacks).containsExactly("0@" + period, "1@" + period, "0@" + 2 * period, "0@" + 3 * period);
    }

    @Test
    void callbacksOfOneTickRunInStartOrderEvenAfterATimerHasRepeated() {
        start(1, 2, true);
        start(0, 4, false);
        core.ticks(4);
        assertThat(core.callbacks).containsExactly("1@2", "1@4", "0@4");
    }

    @Test
    void aLateTickThreadCatchesUpInOrderWithoutDrift() {
        start(0, 2, true);
        start(1, 3, false);
        core.call(HOLD_PREEMPTION);
        core.ticks(5);
        core.call(ALLOW_PREEMPTION);
        core.runCallbacks();
        core.ticks(1);
        assertThat(core.callbacks).containsExactly("0@5", "1@5", "0@5", "0@6");
    }

    @Test
    void aCallbackCanCancelOneThatIsDueAndRestartItsOwnTimer() {
        start(0, 1, false);
        start(1, 1, false);
        core.interrupt();
        core.fetchCallback();
        assertThat(core.call(TIMER_RUNNING, 0)).isZero();
        core.call(TIMER_STOP, 1);
        start(0, 32, false);
        core.runCallbacks();
        core.ticks(40);
        assertThat(core.callbacks).containsExactly("0@1", "0@33");
    }

    @Test
    void stoppingIsHarmlessOnAStoppedTimer() {
        core.call(TIMER_STOP, 0);
        start(0, 1, true);
        core.call(TIMER_STOP, 0);
        core.call(TIMER_STOP, 0);
        core.ticks(40);
        assertThat(core.callbacks).isEmpty();
    }

    @Test
    void aCallbackMustNotBlockOrUseMutexes() {
        start(0, 1, false);
        core.interrupt();
        core.fetchCallback();
        core.assertRefused("timer callback", THREAD_DELAY, TICK);
        core.assertRefused("timer callback", MUTEX_ACQUIRE, core.mutex(INHERIT));
        core.assertRefused("cannot be suspended", THREAD_SUSPEND, KernelThread.TICK);
    }

    @Test
    void misuseIsRefused() {
        core.assertRefused("must not be 0", TIMER_START, 0, 0, 0, FUNCTION, 0);
        core.assertRefused("code section", TIMER_START, 0, TICK, 0, GLOBAL, 0);
        start(0, 1, false);
        core.assertRefused("running already", TIMER_START, 0, TICK, 0, FUNCTION, 0);
        core.assertRefused("only the tick thread", NEXT_CALLBACK, GLOBAL);
    }
}
