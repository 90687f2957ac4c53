package hirtos.emu.kernel;

import static hirtos.emu.kernel.Bench.FUNCTION;
import static hirtos.emu.kernel.Bench.GLOBAL;
import static hirtos.emu.kernel.Bench.INHERIT;
import static hirtos.emu.kernel.Bench.STACKS;
import static hirtos.emu.kernel.Bench.TICK;
import static hirtos.emu.kernel.Call.ALLOW_INTERRUPTS;
import static hirtos.emu.kernel.Call.FAULT_HANDLER_SET;
import static hirtos.emu.kernel.Call.HANDLER_RETURN;
import static hirtos.emu.kernel.Call.HOLD_INTERRUPTS;
import static hirtos.emu.kernel.Call.MUTEX_ABANDONED;
import static hirtos.emu.kernel.Call.MUTEX_ACQUIRE;
import static hirtos.emu.kernel.Call.MUTEX_RELEASE;
import static hirtos.emu.kernel.Call.THREAD_BASE_PRIORITY;
import static hirtos.emu.kernel.Call.THREAD_CREATE;
import static hirtos.emu.kernel.Call.THREAD_DELAY;
import static hirtos.emu.kernel.Call.THREAD_DELAY_UNTIL;
import static hirtos.emu.kernel.Call.THREAD_EXIT;
import static hirtos.emu.kernel.Call.THREAD_RESUME;
import static hirtos.emu.kernel.Call.THREAD_SET_PRIORITY;
import static hirtos.emu.kernel.Call.THREAD_STATS;
import static hirtos.emu.kernel.Call.THREAD_YIELD;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ThreadTest {
    private final Bench core = Bench.initialized();

    @Test
    void aNewThreadThatIsMoreUrgentRunsAtOnce() {
        core.thread(1);
        core.start();
        int urgent = core.thread(2);
        assertThat(core.running()).isEqualTo(urgent);
    }

    @Test
    void aThreadThatIsPickedAgainIsRunningAndWasNotSwitchedIn() {
        int only = core.thread(1);
        core.start();
        core.call(THREAD_YIELD);
        core.ticks(2);
        assertThat(core.kernel.current().activity()).isEqualTo("is running");
        assertThat(statistics(only)).containsExactly(1, 1, 0, 2, 0);
    }

    @Test
    void blockingAndYieldingAreNotPreemptionAndCallsAreNotInterrupts() {
        int first = core.thread(1);
        core.thread(1);
        core.start();
        core.call(THREAD_YIELD);
        core.call(THREAD_YIELD);
        core.call(THREAD_DELAY, TICK);
        core.ticks(2);
        assertThat(statistics(first)).containsExactly(3, 0, 0, 0, 0);
        core.call(THREAD_DELAY_UNTIL, 2 * TICK);
        core.call(THREAD_DELAY_UNTIL, TICK);
        core.ticks(2);
        assertThat(statistics(first)).containsExactly(3, 1, 1, 2, 1);
    }

    @Test
    void theHighWaterMarkOutlivesTheThreadAndItsStack() {
        int ended = core.thread(2);
        core.thread(1);
        core.start();
        core.port.writeWord(STACKS + 1024 - 200, 0);
        core.call(THREAD_EXIT);
        core.call(THREAD_CREATE, 0, FUNCTION, 0, 1, STACKS, 1024);
        core.call(THREAD_STATS, ended, GLOBAL);
        assertThat(core.port.readWord(GLOBAL + 32)).isEqualTo(200);
    }

    @Test
    void aBoostedWaiterKeepsItsRankWhenItsBasePriorityChanges() {
        int inner = core.mutex(INHERIT);
        int outer = core.mutex(INHERIT);
        int owner = core.thread(1);
        int boosted = core.suspendedThread(3);
        int rival = core.suspendedThread(5);
        int urgent = core.suspendedThread(9);
        core.start();
        core.call(MUTEX_ACQUIRE, inner);
        core.call(THREAD_RESUME, boosted);
        core.call(MUTEX_ACQUIRE, outer);
        core.call(MUTEX_ACQUIRE, inner);
        core.call(THREAD_RESUME, rival);
        core.call(MUTEX_ACQUIRE, inner);
        core.call(THREAD_RESUME, urgent);
        core.call(MUTEX_ACQUIRE, outer);

        core.call(THREAD_SET_PRIORITY, boosted, 2);
        assertThat(core.call(THREAD_BASE_PRIORITY, boosted)).isEqualTo(2);
        assertThat(core.priority(boosted)).isEqualTo(9);
        core.call(THREAD_SET_PRIORITY, urgent, 7);
        assertThat(core.priority(owner)).isEqualTo(7);
        core.call(MUTEX_RELEASE, inner);
        assertThat(core.running()).isEqualTo(boosted);
    }

    @Test
    void loweringItsOwnPriorityGivesWayButRaisingItPastACeilingIsRefused() {
        int self = core.thread(5);
        int other = core.thread(4);
        core.start();
        core.call(MUTEX_ACQUIRE, core.mutex(6));
        core.assertRefused("ceiling 6", THREAD_SET_PRIORITY, self, 7);
        core.assertRefused("are fixed", THREAD_SET_PRIORITY, KernelThread.IDLE, 1);
        core.call(THREAD_SET_PRIORITY, self, 1);
        assertThat(core.running()).isEqualTo(self);
        core.call(MUTEX_RELEASE, 0);
        assertThat(core.running()).isEqualTo(other);
    }

    @Test
    void aHandOverUnderALowerCeilingKeepsTheHigherOne() {
        int low = core.mutex(4);
        int high = core.mutex(8);
        core.thread(2);
        int heir = core.thread(1);
        core.start();
        core.call(MUTEX_ACQUIRE, low);
        core.call(THREAD_DELAY, TICK);
        core.call(MUTEX_ACQUIRE, high);
        core.call(MUTEX_ACQUIRE, low);
        core.ticks(1);
        core.call(MUTEX_RELEASE, low);
        assertThat(core.running()).isEqualTo(heir);
        assertThat(core.priority(heir)).isEqualTo(8);
    }

    @Test
    void aFaultEndsOneThreadOnlyIfThereIsAHandlerAndTheLibraryIsNotLocked() {
        int mutex = core.mutex(INHERIT);
        int faulty = core.thread(1);
        int heir = core.suspendedThread(2);
        core.start();
        core.call(MUTEX_ACQUIRE, mutex);
        core.call(THREAD_RESUME, heir);
        core.call(MUTEX_ACQUIRE, mutex);
        assertThat(core.kernel.contain(FaultKind.MEMORY)).isFalse();
        core.call(FAULT_HANDLER_SET, FUNCTION);
        core.call(HOLD_INTERRUPTS);
        assertThat(core.kernel.contain(FaultKind.MEMORY)).isFalse();
        core.call(ALLOW_INTERRUPTS);

        assertThat(core.kernel.contain(FaultKind.MEMORY)).isTrue();
        assertThat(core.port.contexts.get(core.running()).first()).isEqualTo(faulty);
        assertThat(core.kernel.contain(FaultKind.MEMORY)).as("in the handler").isFalse();
        core.call(HANDLER_RETURN);
        assertThat(core.running()).isEqualTo(heir);
        assertThat(core.call(MUTEX_ABANDONED, mutex)).isOne();
    }

    /** Switched in, slices used up, preempted, interrupted, late delays. */
    private int[] statistics(int thread) {
        core.call(THREAD_STATS, thread, GLOBAL);
        return IntStream.range(2, 7)
                .map(i -> core.port.readWord(GLOBAL + (4 * i)))
                .toArray();
    }
}
