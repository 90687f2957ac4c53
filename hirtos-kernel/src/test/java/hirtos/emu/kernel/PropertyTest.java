package hirtos.emu.kernel;

import static hirtos.emu.kernel.Activity.NO_PREEMPTION;
import static hirtos.emu.kernel.Bench.FUNCTION;
import static hirtos.emu.kernel.Bench.INHERIT;
import static hirtos.emu.kernel.Bench.TICK;
import static hirtos.emu.kernel.Call.CONDVAR_CREATE;
import static hirtos.emu.kernel.Call.CONDVAR_WAIT;
import static hirtos.emu.kernel.Call.IRQ_REGISTER;
import static hirtos.emu.kernel.Call.MUTEX_ACQUIRE;
import static hirtos.emu.kernel.Call.MUTEX_TRY_ACQUIRE;
import static hirtos.emu.kernel.Call.THREAD_DELAY;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.kernel.KernelThread.Phase;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A predicate that could never be false would check nothing, so each is shown a state that breaks its sentence. */
class PropertyTest {
    private final Bench core = Bench.initialized();

    @ParameterizedTest
    @EnumSource(Property.class)
    void eachPropertyNoticesTheStateThatBreaksIt(Property property) {
        KernelThread sleeper = thread(5);
        KernelThread running = thread(3);
        KernelThread waiter = thread(2);
        KernelThread runnable = thread(1);
        core.call(IRQ_REGISTER, 0, 1, FUNCTION, 0);
        core.start();
        core.call(MUTEX_ACQUIRE, core.mutex(INHERIT));
        core.call(CONDVAR_WAIT, core.call(CONDVAR_CREATE), 0);
        core.call(MUTEX_ACQUIRE, 0);
        core.call(THREAD_DELAY, TICK);
        core.call(MUTEX_TRY_ACQUIRE, 0, 9 * TICK);
        core.ticks(1);
        Mutex mutex = core.kernel.pools.mutexes.get(0);
        switch (property) {
            case ONE_RUNNING -> runnable.phase = Phase.RUNNING;
            case RUNNING_IS_FREE -> core.kernel.scheduler.runQueue.addLast(running);
            case RUNNABLE_IS_QUEUED -> core.kernel.scheduler.runQueue.remove(runnable);
            case MUTEX_WAITER_IS_QUEUED -> mutex.waiters.remove(waiter);
            case CONDVAR_WAITER_IS_QUEUED -> sleeper.awaitedMutex = mutex;
            case OWNER_LISTS_MUTEX -> runnable.newestMutex = mutex;
            case FREE_MUTEX_HAS_NO_WAITERS -> mutex.owner = null;
            case NO_WAITER_ABOVE_OWNER, NO_BOOST_WITHOUT_MUTEX -> waiter.setPriority(4);
            case PRIORITY_IS_JUSTIFIED -> running.setPriority(4);
            case MOST_URGENT_RUNS -> runnable.setPriority(4);
            case QUEUES_FOLLOW_PRIORITY -> runnable.priority = 0;
            case WAITS_ARE_LEGAL -> mutex.ceiling = 1;
            case ATOMIC_IS_PRIVILEGED -> running.level = NO_PREEMPTION;
            case THREADS_ARE_APART -> runnable.stack = runnable.stack.span(waiter.stack);
            case TIMERS_ARE_FILED -> waiter.timeout.dueTick++;
            case GONE_IS_FORGOTTEN -> mutex.freed = true;
            case ONLY_FLEXIBLE_WAITS_ABORT -> waiter.waitsFlexibly = true;
            case NO_IDLING_THROUGH_A_DOZE -> {
                core.call(THREAD_DELAY, TICK);
                core.call(THREAD_DELAY, TICK);
                runnable.waitsFlexibly = true;
                runnable.key = KernelThread.WAKES_EARLY;
            }
            case HANDLERS_NEST -> {
                core.raise(0);
                core.kernel.dispatcher.beginHandler(0, 1, FUNCTION, FUNCTION, 0, 0);
            }
        }
        assertThat(property.holds(new Census(core.kernel))).isFalse();
    }

    private KernelThread thread(int priority) {
        return core.kernel.pools.threads.get(core.thread(priority));
    }
}
