package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.require;
import static java.util.Objects.requireNonNull;

import hirtos.emu.kernel.KernelThread.Phase;

/** Condition variables. A woken waiter goes straight to its mutex, and runs only once it owns that again. */
final class CondvarServices {
    private final Scheduler scheduler;
    private final TimerWheel wheel;
    private final MutexServices mutexes;

    CondvarServices(Scheduler scheduler, TimerWheel wheel, MutexServices mutexes) {
        this.scheduler = scheduler;
        this.wheel = wheel;
        this.mutexes = mutexes;
    }

    /** Returns false if the caller will not wait at all. A wait is taken to succeed until it times out. */
    boolean await(Condvar condvar, Mutex mutex, long timeoutTicks) {
        KernelThread caller = scheduler.current();
        require(mutex.owner == caller, "the caller must own the mutex", mutex);
        require(mutex.count == 1, "the caller must hold the mutex exactly once", mutex);
        require(mutex == caller.newestStrictMutex(), "the mutex must be the one that the caller acquired last", mutex);

        if (timeoutTicks == 0) {
            return false;
        }
        // No thread runs between the release and the enqueueing, so no signal can be lost there.
        mutexes.release(mutex);
        caller.lentMutex = mutex;
        enqueue(caller, condvar, timeoutTicks);
        return true;
    }

    /** The level stays the caller's own: others run at theirs meanwhile, and it has its own again when it wakes. */
    boolean awaitAtomically(Condvar condvar, long timeoutTicks) {
        KernelThread caller = scheduler.current();
        require(caller.level != Activity.NOT_ATOMIC, "a wait without a mutex needs a raised atomic level");
        if (timeoutTicks != 0) {
            enqueue(caller, condvar, timeoutTicks);
        }
        return timeoutTicks != 0;
    }

    void signal(Condvar condvar) {
        KernelThread waiter = condvar.waiters.first();
        if (waiter != null) {
            endWait(waiter);
        }
    }

    void broadcast(Condvar condvar) {
        while (!condvar.waiters.isEmpty()) {
            signal(condvar);
        }
    }

    /** After a signal or a time-out. The time-out does not cover getting the mutex back. */
    void endWait(KernelThread waiter) {
        Mutex mutex = waiter.lentMutex;
        leaveQueue(waiter);
        wheel.stop(waiter.timeout);
        if (mutex == null) {
            scheduler.wake(waiter);
        } else {
            mutexes.reacquire(mutex, waiter);
        }
    }

    void leaveQueue(KernelThread waiter) {
        requireNonNull(waiter.awaitedCondvar).waiters.remove(waiter);
        waiter.awaitedCondvar = null;
        waiter.lentMutex = null;
    }

    void enqueue(KernelThread caller, Condvar condvar, long timeoutTicks) {
        caller.awaitedCondvar = condvar;
        condvar.waiters.addLast(caller);
        scheduler.block(Phase.BLOCKED_ON_CONDVAR, timeoutTicks);
    }
}
