package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.broken;
import static hirtos.emu.kernel.Contract.require;
import static java.util.Objects.requireNonNull;

import hirtos.emu.kernel.KernelThread.Phase;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Mutexes: ownership, waiting, direct hand-over, and the detection of deadlock. */
final class MutexServices {
    private static final int MAX_RECURSION = 255;

    private final Pool<Mutex> pool;
    private final Scheduler scheduler;

    MutexServices(Pool<Mutex> pool, Scheduler scheduler) {
        this.pool = pool;
        this.scheduler = scheduler;
    }

    Mutex create(int ceiling) {
        long unsigned = Integer.toUnsignedLong(ceiling);
        require(unsigned <= Mutex.INHERIT, "the ceiling must be from 0 to 31, or HIRTOS_INHERIT", unsigned);

        Mutex mutex = pool.allocate();
        mutex.ceiling = ceiling;
        return mutex;
    }

    /** Returns false if the mutex is busy and the caller will not wait. A wait is taken to succeed until it times out. */
    boolean acquire(Mutex mutex, long timeoutTicks) {
        KernelThread caller = scheduler.current();
        requireWithinCeiling(caller.basePriority, mutex);
        require(
                mutex.owner != caller || mutex.count < (mutex.isFlexible() ? Integer.MAX_VALUE : MAX_RECURSION),
                "recursion goes at most 255 deep",
                mutex);

        if (mutex.owner == null) {
            grant(mutex, caller);
        } else if (mutex.owner == caller) {
            mutex.count++;
        } else if (timeoutTicks == 0) {
            return false;
        } else {
            if (timeoutTicks == Scheduler.FOREVER) {
                refuseDeadlock(caller, mutex);
            }
            // In this order, an owner that is boosted joins the rotation while the caller is still in it.
            enqueue(caller, mutex);
            scheduler.block(Phase.BLOCKED_ON_MUTEX, timeoutTicks);
        }
        return true;
    }

    void release(Mutex mutex) {
        KernelThread caller = scheduler.current();
        require(mutex.owner == caller, "only the owner releases a mutex", mutex);
        require(
                mutex.count > 1 || mutex.isFlexible() || mutex == caller.newestStrictMutex(),
                "mutexes are released in the reverse order of their acquisition (LIFO)",
                mutex);

        if (--mutex.count == 0) {
            mutex.abandoned = false;
            handOver(mutex, caller);
        }
    }

    /** Passes on the mutexes of a thread that is ending, flagged, since what they guard may be half changed. */
    void abandonAll(KernelThread thread) {
        for (Mutex mutex = thread.newestMutex; mutex != null; mutex = thread.newestMutex) {
            mutex.abandoned = true;
            handOver(mutex, thread);
        }
    }

    static void requireWithinCeiling(int basePriority, @Nullable Mutex mutex) {
        if (mutex != null && mutex.hasCeiling() && !mutex.isFlexible() && basePriority > mutex.ceiling) {
            throw broken(
                    "a thread's priority must not be above the ceiling of a mutex that it uses",
                    "priority " + basePriority + ", but " + mutex + " has ceiling " + mutex.ceiling);
        }
    }

    static void disown(Mutex mutex, KernelThread owner) {
        if (owner.newestMutex == mutex) {
            owner.newestMutex = mutex.older;
        }
        for (Mutex newer = owner.newestMutex; newer != null; newer = newer.older) {
            newer.older = newer.older == mutex ? mutex.older : newer.older;
        }
        mutex.count = 0;
        mutex.older = null;
        mutex.owner = null;
        Priorities.update(owner);
    }

    void handOver(Mutex mutex, KernelThread owner) {
        disown(mutex, owner);
        KernelThread heir = mutex.waiters.first();
        if (heir != null) {
            dequeue(heir);
            grant(mutex, heir);
            scheduler.wake(heir);
        }
    }

    /** Gets a thread that has left a condvar its mutex back, at once or by queueing it. */
    void reacquire(Mutex mutex, KernelThread thread) {
        if (mutex.owner == null) {
            grant(mutex, thread);
            scheduler.wake(thread);
        } else {
            refuseDeadlock(thread, mutex);
            thread.phase = Phase.BLOCKED_ON_MUTEX;
            enqueue(thread, mutex);
        }
    }

    void timeOut(KernelThread waiter) {
        leaveQueue(waiter);
        scheduler.wake(waiter);
    }

    void leaveQueue(KernelThread waiter) {
        KernelThread owner = requireNonNull(waiter.blocker());
        dequeue(waiter);
        Priorities.update(owner);
    }

    static void grant(Mutex mutex, KernelThread thread) {
        mutex.owner = thread;
        mutex.count = 1;
        mutex.older = thread.newestMutex;
        thread.newestMutex = mutex;
        Priorities.update(thread);
    }

    private static void enqueue(KernelThread waiter, Mutex mutex) {
        waiter.awaitedMutex = mutex;
        mutex.waiters.addLast(waiter);
        Priorities.update(requireNonNull(mutex.owner));
    }

    private static void dequeue(KernelThread waiter) {
        requireNonNull(waiter.awaitedMutex).waiters.remove(waiter);
        waiter.awaitedMutex = null;
    }

    /** No cycle of untimed waits exists yet, so following them from the mutex either ends or comes to the thread. */
    static void refuseDeadlock(KernelThread thread, Mutex mutex) {
        KernelThread link = mutex.owner;
        while (link != null && link != thread && !link.timeout.isRunning()) {
            link = link.blocker();
        }
        if (link != thread) {
            return;
        }
        List<ThreadStatus> cycle = new ArrayList<>();
        cycle.add(thread.status(KernelThread.waitingFor(mutex), /* inCall= */ true));
        for (link = mutex.owner; link != null && link != thread; link = link.blocker()) {
            cycle.add(link.status());
        }
        throw new KernelFault.Deadlock(cycle);
    }
}
