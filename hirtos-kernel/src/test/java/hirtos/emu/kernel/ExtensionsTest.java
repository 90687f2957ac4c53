package hirtos.emu.kernel;

import static hirtos.emu.kernel.Bench.FOREVER;
import static hirtos.emu.kernel.Bench.FUNCTION;
import static hirtos.emu.kernel.Bench.GLOBAL;
import static hirtos.emu.kernel.Bench.INHERIT;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.kernel.Settings.Extension;
import org.junit.jupiter.api.Test;

/** What {@code hirtos_extensions.h} adds, and that none of it loosens a rule unasked. */
class ExtensionsTest {
    private final Bench core = Bench.initialized();

    @Test
    void eachSwitchIsOffUntilItIsAskedFor() {
        int thread = core.thread(5);
        core.assertRefused("HIRTOS_DELETABLE_THREADS must be on", Call.THREAD_DELETE, thread);
        core.assertRefused("from 0 to 31", Call.THREAD_SET_PRIORITY, thread, 32);
        core.assertRefused("defined with HIRTOS_STACK", Call.THREAD_CREATE, 0, FUNCTION, 0, 1, GLOBAL, 1024);
        core.assertRefused("known ones", Call.EXTEND, 1 << 20);
        core.assertRefused("HIRTOS_CLOSE_GLOBALS", Call.EXTEND, Extension.SHARED_STACKS.bit);

        core.call(Call.EXTEND, Extension.WIDE_PRIORITIES.bit);
        core.call(Call.THREAD_SET_PRIORITY, thread, 62);
        assertThat(core.priority(KernelThread.TICK)).isEqualTo(63);
    }

    @Test
    void strictMutexesKeepTheirOrderAmongFlexibleOnes() {
        core.thread(5);
        core.start();
        int older = core.mutex(INHERIT);
        int newer = core.mutex(INHERIT);
        int flexible = core.call(Call.MUTEX_OPEN, 0, 0, 0, INHERIT);
        core.call(Call.MUTEX_ACQUIRE, older);
        core.call(Call.MUTEX_ACQUIRE, newer);
        core.call(Call.MUTEX_CLAIM, flexible, 0, FOREVER);

        core.assertRefused("LIFO", Call.MUTEX_RELEASE, older);
        core.assertRefused("from an open", Call.MUTEX_UNCLAIM, newer);
        core.assertRefused("from a create", Call.MUTEX_RELEASE, flexible);
        core.call(Call.MUTEX_RELEASE, newer);
        core.assertRefused("must release its mutexes", Call.THREAD_EXIT);
        core.call(Call.MUTEX_RELEASE, older);
        core.call(Call.THREAD_EXIT);
        assertThat(core.kernel.pools.mutexes.get(flexible).abandoned).isTrue();
    }

    @Test
    void aStrictWaitCannotBeAborted() {
        int sleeper = core.thread(6);
        int waker = core.thread(5);
        core.start();
        core.call(Call.THREAD_DELAY, 5000);

        assertThat(core.call(Call.THREAD_WAKE, sleeper, 7)).isZero();
        assertThat(core.running()).isEqualTo(waker);
    }

    @Test
    void aThreadThatDeletesItselfFreesItsHandleButAHandlerMayNotDoItForIt() {
        core.call(Call.EXTEND, Extension.DELETABLE_THREADS.bit);
        core.call(Call.IRQ_REGISTER, 0, 1, FUNCTION, 0);
        int first = core.thread(6);
        core.thread(5);
        core.start();
        core.raise(0);
        core.assertRefused("the thread that it interrupted", Call.THREAD_DELETE, first);
        core.call(Call.HANDLER_RETURN);
        core.call(Call.THREAD_DELETE, first);

        core.assertRefused("must be that of a thread", Call.THREAD_STATE, first);
        assertThat(core.thread(1)).isEqualTo(first);
    }

    @Test
    void anObjectMadeAgainInTheSameMemoryLeaksNoHandle() {
        int first = core.call(Call.CONDVAR_OPEN, 0, 0, GLOBAL);
        assertThat(core.call(Call.CONDVAR_OPEN, 0, 0, GLOBAL + 16)).isNotEqualTo(first);
        assertThat(core.call(Call.CONDVAR_OPEN, 0, 0, GLOBAL)).isEqualTo(first);
    }

    @Test
    void aYieldInASectionTakesEffectAtItsEndAndAThreadWithNoSliceIsNotRotated() {
        int first = core.thread(5);
        int second = core.thread(5);
        core.call(Call.THREAD_SET_SLICE, first, 0);
        core.start();
        core.ticks(10);
        core.call(Call.CRITICAL_ENTER);
        core.call(Call.THREAD_YIELD);
        assertThat(core.running()).isEqualTo(first);

        core.call(Call.CRITICAL_EXIT);
        assertThat(core.running()).isEqualTo(second);
        core.assertRefused("must have begun a section", Call.CRITICAL_EXIT);
    }

    @Test
    void underRotationTheNewestRunsFirstAndAPreemptedThreadLosesItsTurn() {
        core.call(Call.EXTEND, Extension.ROTATING.bit);
        int oldest = core.thread(5);
        int middle = core.thread(5);
        int newest = core.thread(5);
        int urgent = core.suspendedThread(9);
        core.start();
        assertThat(core.running()).isEqualTo(newest);
        core.call(Call.THREAD_YIELD);
        assertThat(core.running()).isEqualTo(oldest);

        core.call(Call.THREAD_RESUME, urgent);
        core.call(Call.THREAD_SUSPEND, urgent);
        assertThat(core.running()).isEqualTo(middle);
    }

    @Test
    void aSliceThatStaysSpentLetsAnEqualInOnTheNextTick() {
        core.call(Call.EXTEND, Extension.SLICES_STAY_SPENT.bit);
        int busy = core.thread(5);
        int equal = core.suspendedThread(5);
        core.call(Call.THREAD_SET_SLICE, busy, 5);
        core.start();
        core.ticks(6);
        core.call(Call.THREAD_RESUME, equal);
        assertThat(core.running()).isEqualTo(busy);

        core.ticks(1);
        assertThat(core.running()).isEqualTo(equal);
    }

    @Test
    void whoeverTakesAMutexOverGetsItsWaitersBoost() {
        int owner = core.thread(3);
        int waiter = core.suspendedThread(5);
        int taker = core.suspendedThread(7);
        core.start();
        int mutex = core.call(Call.MUTEX_OPEN, 0, 0, 0, INHERIT);
        core.call(Call.MUTEX_CLAIM, mutex, 0, FOREVER);
        core.call(Call.THREAD_RESUME, waiter);
        core.call(Call.MUTEX_CLAIM, mutex, 0, FOREVER);
        core.assertRefused("unless the caller takes it over", Call.MUTEX_ASSIGN, mutex, taker);
        core.call(Call.THREAD_RESUME, taker);
        core.call(Call.MUTEX_ASSIGN, mutex, taker);
        core.call(Call.THREAD_SET_PRIORITY, taker, 1);

        assertThat(core.priority(owner)).isEqualTo(3);
        assertThat(core.priority(taker)).isEqualTo(5);
    }

    @Test
    void underCooperationAnUrgentThreadWaitsForAYield() {
        core.call(Call.EXTEND, Extension.COOPERATIVE.bit);
        int first = core.thread(5);
        core.start();
        core.call(Call.THREAD_YIELD);
        core.runCallbacks();
        int urgent = core.thread(9);
        assertThat(core.running()).isEqualTo(first);

        core.call(Call.THREAD_YIELD);
        assertThat(core.running()).isEqualTo(urgent);
    }
}
