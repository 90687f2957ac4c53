package hirtos.emu.kernel;

import static hirtos.emu.kernel.Bench.FOREVER;
import static hirtos.emu.kernel.Bench.INHERIT;
import static hirtos.emu.kernel.Bench.TICK;
import static hirtos.emu.kernel.Call.MUTEX_ACQUIRE;
import static hirtos.emu.kernel.Call.MUTEX_CREATE;
import static hirtos.emu.kernel.Call.MUTEX_RELEASE;
import static hirtos.emu.kernel.Call.MUTEX_TRY_ACQUIRE;
import static hirtos.emu.kernel.Call.THREAD_DELAY;
import static hirtos.emu.kernel.Call.THREAD_EXIT;
import static hirtos.emu.kernel.Call.THREAD_PRIORITY;
import static hirtos.emu.kernel.Call.THREAD_RESUME;
import static hirtos.emu.kernel.Call.THREAD_SUSPEND;
import static hirtos.emu.kernel.KernelThread.IDLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;

class MutexTest {
    private final Bench core = Bench.initialized();
    private final int a = core.mutex(INHERIT);
    private final int b = core.mutex(INHERIT);
    private final int low = core.thread(1);
    private final int middle = core.suspendedThread(5);
    private final int high = core.suspendedThread(9);

    MutexTest() {
        core.start();
    }

    /** The running thread wakes a more urgent one, which asks for a mutex. */
    private void contend(int thread, int mutex, long timeout) {
        core.call(THREAD_RESUME, thread);
        assertThat(core.running()).isEqualTo(thread);
        core.call(MUTEX_TRY_ACQUIRE, mutex, timeout);
    }

    @Test
    void theOwnerInheritsUntilItHandsOverToTheMostUrgentWaiter() {
        core.call(MUTEX_ACQUIRE, a);
        contend(middle, a, FOREVER);
        contend(high, a, FOREVER);
        assertThat(core.call(THREAD_PRIORITY, low)).isEqualTo(9);
        core.call(MUTEX_RELEASE, a);
        assertThat(core.running()).isEqualTo(high);
        assertThat(core.result(high)).isEqualTo(1);
        assertThat(core.priority(low)).isEqualTo(1);
    }

    @Test
    void aReleaserCannotBargePastTheWaiter() {
        core.call(MUTEX_ACQUIRE, a);
        contend(middle, a, FOREVER);
        contend(high, a, FOREVER);
        core.call(MUTEX_RELEASE, a);
        core.call(MUTEX_RELEASE, a);
        assertThat(core.running()).isEqualTo(high);
        assertThat(core.call(MUTEX_TRY_ACQUIRE, a, 0)).isZero();
        assertThat(core.priority(middle)).isEqualTo(5);
    }

    @Test
    void onlyTheLastReleaseOfARecursiveHoldHandsOver() {
        core.call(MUTEX_ACQUIRE, a);
        core.call(MUTEX_ACQUIRE, a);
        contend(high, a, FOREVER);
        core.call(MUTEX_RELEASE, a);
        assertThat(core.running()).isEqualTo(low);
        core.call(MUTEX_RELEASE, a);
        assertThat(core.running()).isEqualTo(high);
    }

    @Test
    void releasingOneMutexKeepsExactlyTheBoostOfAnother() {
        core.call(MUTEX_ACQUIRE, a);
        core.call(MUTEX_ACQUIRE, b);
        contend(middle, a, FOREVER);
        contend(high, b, FOREVER);
        core.call(MUTEX_RELEASE, b);
        assertThat(core.priority(low)).isEqualTo(5);
    }

    @Test
    void aBoostFollowsAChainAndATimeOutUndoesAllOfIt() {
        core.call(MUTEX_ACQUIRE, a);
        core.call(THREAD_RESUME, middle);
        core.call(MUTEX_ACQUIRE, b);
        core.call(MUTEX_ACQUIRE, a);
        contend(high, b, 3 * TICK);
        core.ticks(2);
        assertThat(List.of(core.priority(low), core.priority(middle))).containsExactly(9, 9);
        core.ticks(1);
        assertThat(List.of(core.priority(low), core.priority(middle))).containsExactly(5, 5);
        assertThat(core.running()).isEqualTo(high);
        assertThat(core.result(high)).isZero();
    }

    @Test
    void aReleaseJustAfterTheTimeOutFindsNoWaiter() {
        core.call(MUTEX_ACQUIRE, a);
        contend(high, a, TICK);
        core.call(THREAD_SUSPEND, high);
        core.ticks(1);
        core.call(MUTEX_RELEASE, a);
        assertThat(core.result(high)).isZero();
        assertThat(core.call(MUTEX_TRY_ACQUIRE, a, 0)).isEqualTo(1);
    }

    @Test
    void aHandOverCancelsTheTimeOut() {
        core.call(MUTEX_ACQUIRE, a);
        contend(high, a, TICK);
        core.call(MUTEX_RELEASE, a);
        core.ticks(2);
        assertThat(core.result(high)).isEqualTo(1);
    }

    @Test
    void anOwnerInADelayIsBoostedAndSleepsOn() {
        core.call(MUTEX_ACQUIRE, a);
        core.call(THREAD_RESUME, high);
        core.call(THREAD_DELAY, TICK);
        core.call(THREAD_DELAY, 2 * TICK);
        core.ticks(1);
        core.call(MUTEX_ACQUIRE, a);
        assertThat(core.priority(low)).isEqualTo(9);
        assertThat(core.running()).isEqualTo(IDLE);
    }

    @Test
    void aCeilingRaisesItsOwnerAtOnceAndLeavingItReschedules() {
        int ceiling = core.mutex(7);
        core.call(MUTEX_ACQUIRE, ceiling);
        core.call(THREAD_RESUME, middle);
        assertThat(core.running()).isEqualTo(low);
        assertThat(core.priority(low)).isEqualTo(7);
        core.call(MUTEX_RELEASE, ceiling);
        assertThat(core.running()).isEqualTo(middle);
    }

    @Test
    void theCeilingIsCheckedAgainstTheBasePriorityEvenIfTheMutexIsFree() {
        int ceiling = core.mutex(7);
        core.call(MUTEX_ACQUIRE, a);
        contend(high, a, FOREVER);
        core.call(MUTEX_ACQUIRE, ceiling);
        assertThat(core.priority(low)).isEqualTo(9);
        core.call(MUTEX_RELEASE, ceiling);
        core.call(MUTEX_RELEASE, a);
        core.assertRefused("above the ceiling", MUTEX_ACQUIRE, ceiling);
    }

    @Test
    void aCycleOfUntimedWaitsIsADeadlockWhenItForms() {
        core.call(MUTEX_ACQUIRE, a);
        core.call(THREAD_RESUME, middle);
        core.call(MUTEX_ACQUIRE, b);
        core.call(MUTEX_ACQUIRE, a);
        assertThatThrownBy(() -> core.call(MUTEX_ACQUIRE, b))
                .isInstanceOfSatisfying(
                        KernelFault.Deadlock.class,
                        deadlock -> assertThat(deadlock.cycle())
                                .map(link -> link.thread() + " " + link.activity())
                                .containsExactly(
                                        "thread 2 waits for mutex 1, which thread 3 owns",
                                        "thread 3 waits for mutex 0, which thread 2 owns"));
    }

    @Test
    void aCycleWithATimedWaitIsNoDeadlockAndDoesNotKeepABoostAlive() {
        core.call(MUTEX_ACQUIRE, a);
        core.call(THREAD_RESUME, middle);
        core.call(MUTEX_ACQUIRE, b);
        core.call(MUTEX_TRY_ACQUIRE, a, 9 * TICK);
        contend(high, a, TICK);
        core.call(MUTEX_ACQUIRE, b);
        assertThat(core.priority(middle)).isEqualTo(9);
        core.ticks(1);
        assertThat(List.of(core.priority(low), core.priority(middle))).containsExactly(5, 5);
    }

    @Test
    void misuseIsRefused() {
        core.assertRefused("only the owner", MUTEX_RELEASE, a);
        core.call(MUTEX_ACQUIRE, a);
        for (int i = 0; i < 255; i++) {
            core.call(MUTEX_ACQUIRE, b);
        }
        core.assertRefused("255", MUTEX_ACQUIRE, b);
        core.assertRefused("LIFO", MUTEX_RELEASE, a);
        core.assertRefused("release its mutexes", THREAD_EXIT);
        core.assertRefused("own no mutex", THREAD_SUSPEND, low);
        core.assertRefused("ceiling must be", MUTEX_CREATE, 33);
    }
}
