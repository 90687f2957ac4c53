package hirtos.emu.kernel;

import static hirtos.emu.kernel.Bench.FOREVER;
import static hirtos.emu.kernel.Bench.INHERIT;
import static hirtos.emu.kernel.Bench.TICK;
import static hirtos.emu.kernel.Call.CONDVAR_BROADCAST;
import static hirtos.emu.kernel.Call.CONDVAR_CREATE;
import static hirtos.emu.kernel.Call.CONDVAR_SIGNAL;
import static hirtos.emu.kernel.Call.CONDVAR_WAIT;
import static hirtos.emu.kernel.Call.CONDVAR_WAIT_FOR;
import static hirtos.emu.kernel.Call.MUTEX_ACQUIRE;
import static hirtos.emu.kernel.Call.MUTEX_RELEASE;
import static hirtos.emu.kernel.Call.THREAD_EXIT;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CondvarTest {
    private final Bench core = Bench.initialized();
    private final int mutex = core.mutex(INHERIT);
    private final int condvar = core.call(CONDVAR_CREATE);
    private final int signaller = core.thread(1);

    CondvarTest() {
        core.start();
    }

    private int waiter(int priority, long timeout) {
        int thread = core.thread(priority);
        core.call(MUTEX_ACQUIRE, mutex);
        core.call(CONDVAR_WAIT_FOR, condvar, mutex, timeout);
        return thread;
    }

    private int finish() {
        int thread = core.running();
        core.call(MUTEX_RELEASE, mutex);
        core.call(THREAD_EXIT);
        return thread;
    }

    @Test
    void aSignalIsNotRememberedAndWakesOneWaiter() {
        core.call(CONDVAR_SIGNAL, condvar);
        waiter(5, FOREVER);
        int urgent = waiter(6, TICK);
        assertThat(core.running()).isEqualTo(signaller);
        core.call(CONDVAR_SIGNAL, condvar);
        core.ticks(2);
        assertThat(core.result(urgent)).isEqualTo(1);
        assertThat(finish()).isEqualTo(urgent);
        assertThat(core.running()).isEqualTo(signaller);
    }

    @Test
    void aBroadcastWakesByPriorityAndThenInOrderOfArrival() {
        int first = waiter(5, FOREVER);
        int second = waiter(5, FOREVER);
        int urgent = waiter(6, FOREVER);
        core.call(CONDVAR_BROADCAST, condvar);
        assertThat(List.of(finish(), finish(), finish())).containsExactly(urgent, first, second);
    }

    @Test
    void aWaiterThatTimesOutQueuesForItsMutexAndBoostsTheOwner() {
        int waiter = waiter(5, 2 * TICK);
        core.call(MUTEX_ACQUIRE, mutex);
        core.ticks(9);
        assertThat(core.priority(signaller)).isEqualTo(5);
        core.call(MUTEX_RELEASE, mutex);
        assertThat(core.result(waiter)).isZero();
        assertThat(finish()).isEqualTo(waiter);
    }

    @Test
    void theThreadThatIsHandedTheMutexCannotSignalTooEarly() {
        core.call(MUTEX_ACQUIRE, mutex);
        core.thread(5);
        core.call(MUTEX_ACQUIRE, mutex);
        core.call(CONDVAR_WAIT, condvar, mutex);
        core.call(CONDVAR_SIGNAL, condvar);
        finish();
        assertThat(core.running()).isEqualTo(signaller);
    }

    @Test
    void aTimeOutOfZeroKeepsTheMutex() {
        core.call(MUTEX_ACQUIRE, mutex);
        core.thread(5);
        core.call(MUTEX_ACQUIRE, mutex);
        assertThat(core.call(CONDVAR_WAIT_FOR, condvar, mutex, 0)).isZero();
        assertThat(core.running()).isEqualTo(signaller);
    }

    @ParameterizedTest
    @ValueSource(longs = {(1L << 32) + 1, Long.MIN_VALUE, -2})
    void aLongTimeOutDoesNotWrap(long timeout) {
        waiter(5, timeout);
        core.ticks(70);
        assertThat(core.running()).isEqualTo(signaller);
    }

    @Test
    void gettingTheMutexBackCanCloseADeadlock() {
        int outer = core.mutex(INHERIT);
        core.thread(5);
        core.call(MUTEX_ACQUIRE, outer);
        core.call(MUTEX_ACQUIRE, mutex);
        core.call(CONDVAR_WAIT_FOR, condvar, mutex, TICK);
        core.call(MUTEX_ACQUIRE, mutex);
        core.call(MUTEX_ACQUIRE, outer);
        assertThatThrownBy(core::interrupt).isInstanceOf(KernelFault.Deadlock.class);
    }

    @Test
    void theMutexMustBeHeldOnceAndBeTheNewest() {
        core.assertRefused("must own", CONDVAR_WAIT, condvar, mutex);
        core.call(MUTEX_ACQUIRE, mutex);
        core.call(MUTEX_ACQUIRE, mutex);
        core.assertRefused("exactly once", CONDVAR_WAIT, condvar, mutex);
        core.call(MUTEX_RELEASE, mutex);
        core.call(MUTEX_ACQUIRE, core.mutex(INHERIT));
        core.assertRefused("acquired last", CONDVAR_WAIT, condvar, mutex);
    }
}
