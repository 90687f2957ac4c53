package hirtos.emu.kernel;

import static hirtos.emu.kernel.Contract.require;

import hirtos.emu.kernel.KernelThread.Phase;
import org.jspecify.annotations.Nullable;

/**
 * Flexible mutexes and condvars, which libraries build their own objects from. Their waits end with a {@link Status},
 * may be made inside a critical section, and can be ended by anyone.
 */
final class FlexibleServices {
    static final int NO_HANDLE = -1;

    /** A waiter's key and datum. */
    private static final int TAG_WORDS = 2;

    private final Port port;
    private final Pools pools;
    private final Scheduler scheduler;
    private final Dispatcher dispatcher;
    private final MutexServices mutexes;
    private final CondvarServices condvars;
    private final CallerMemory memory;

    FlexibleServices(Kernel kernel, CallerMemory memory) {
        this.port = kernel.port;
        this.pools = kernel.pools;
        this.scheduler = kernel.scheduler;
        this.dispatcher = kernel.dispatcher;
        this.mutexes = kernel.mutexes;
        this.condvars = kernel.condvars;
        this.memory = memory;
    }

    Label label(int kind, int name, int address) {
        return new Label(memory.readName(kind), memory.readLabel(name), address);
    }

    void rename(Waitable object, int name) {
        Label label = object.label;
        if (label != null) {
            object.label = label.named(memory.readLabel(name));
        }
    }

    int openCondvar(Label label) {
        Condvar condvar = open(pools.condvars, label);
        return condvar == null ? NO_HANDLE : condvar.id;
    }

    int openMutex(Label label, int protocol) {
        long unsigned = Integer.toUnsignedLong(protocol);
        require(
                unsigned <= Mutex.NO_PROTOCOL,
                "the protocol must be a ceiling from 0 to 31, HIRTOS_INHERIT or HIRTOS_NO_PROTOCOL",
                unsigned);
        Mutex mutex = open(pools.mutexes, label);
        if (mutex == null) {
            return NO_HANDLE;
        }
        mutex.ceiling = protocol;
        return mutex.id;
    }

    /** An object that was made again in the same memory, and never closed, would otherwise leak its handle. */
    private static <T extends Waitable> @Nullable T open(Pool<T> pool, Label label) {
        for (T old : pool) {
            if (old.label != null && label.address() != 0 && old.label.address() == label.address() && old.isUnused()) {
                release(pool, old);
            }
        }
        T object = pool.allocateFlexible();
        if (object != null) {
            object.label = label;
        }
        return object;
    }

    private static <T extends Waitable> void release(Pool<T> pool, T object) {
        object.label = null;
        pool.freeFlexible(object);
    }

    void close(Condvar condvar) {
        wakeAll(condvar);
        release(pools.condvars, condvar);
    }

    void close(Mutex mutex) {
        wakeAll(mutex);
        if (mutex.owner != null) {
            mutexes.handOver(mutex, mutex.owner);
        }
        release(pools.mutexes, mutex);
    }

    private void wakeAll(Waitable object) {
        for (KernelThread waiter = object.waiters.first(); waiter != null; waiter = object.waiters.first()) {
            wake(waiter, Status.CLOSED);
        }
    }

    /** With no condvar it is a sleep. A wait is taken to succeed until something ends it otherwise. */
    int park(@Nullable Condvar condvar, int key, int datum, long ticks) {
        if (ticks == 0) {
            return Status.TIMED_OUT;
        }
        KernelThread caller = blockableCaller();
        if (caller == null) {
            return Status.CANNOT_BLOCK;
        }
        caller.waitsFlexibly = true;
        caller.key = key;
        caller.datum = datum;
        if (condvar == null) {
            scheduler.mayWakeEarly |= key == KernelThread.WAKES_EARLY;
            scheduler.block(Phase.DELAYED, ticks);
        } else {
            condvars.enqueue(caller, condvar, ticks);
        }
        return Status.OK;
    }

    /** Wakes the most urgent waiter that has the key. */
    int wakeFirst(Condvar condvar, int key, long result) {
        for (KernelThread t = condvar.waiters.first(); t != null; t = condvar.waiters.after(t)) {
            if (t.key == key) {
                wake(t, result);
                return t.id;
            }
        }
        return NO_HANDLE;
    }

    /** The waiter that follows another, or the first. Its key and datum are written to the address. */
    int nextWaiter(Condvar condvar, @Nullable KernelThread after, int address) {
        memory.requireWritableWords(address, TAG_WORDS);
        require(after == null || after.awaitedCondvar == condvar, "the thread must be one of the condvar's waiters");
        KernelThread waiter = after == null ? condvar.waiters.first() : condvar.waiters.after(after);
        if (waiter == null) {
            return NO_HANDLE;
        }
        port.writeWord(address, waiter.key);
        port.writeWord(address + Integer.BYTES, waiter.datum);
        return waiter.id;
    }

    /** Ends a flexible wait, whose call then returns the result. Any other thread is left alone. */
    boolean wake(KernelThread thread, long result) {
        if (!thread.waitsFlexibly) {
            return false;
        }
        port.setResult(thread.id, result);
        leaveWait(thread);
        scheduler.wake(thread);
        return true;
    }

    /** Takes a thread out of whatever it waits for. The caller gives it its next phase. */
    void leaveWait(KernelThread thread) {
        if (thread.awaitedMutex != null) {
            mutexes.leaveQueue(thread);
        } else if (thread.awaitedCondvar != null) {
            condvars.leaveQueue(thread);
        }
    }

    /** An owner that claims its mutex again, and not recursively, waits for itself. */
    int claim(Mutex mutex, boolean recursive, long ticks) {
        KernelThread caller = blockableCaller();
        if (caller == null) {
            return Status.CANNOT_BLOCK;
        }
        if (mutex.owner == caller && !recursive) {
            if (ticks == Scheduler.FOREVER) {
                MutexServices.refuseDeadlock(caller, mutex);
            }
            return park(null, 0, 0, ticks);
        }
        if (!mutexes.acquire(mutex, ticks)) {
            return Status.TIMED_OUT;
        }
        caller.waitsFlexibly = caller.awaitedMutex != null;
        return Status.OK;
    }

    int unclaim(Mutex mutex) {
        if (blockableCaller() == null) {
            return Status.CANNOT_BLOCK;
        } else if (mutex.owner != dispatcher.running()) {
            return Status.NOT_OWNER;
        }
        mutexes.release(mutex);
        return Status.OK;
    }

    /**
     * Records that a thread holds a lock which it took without the kernel, so that waiters can boost it. The caller may
     * also take a mutex over from another thread, whose waiters then wait for the caller.
     */
    boolean assign(Mutex mutex, KernelThread thread) {
        require(
                mutex.owner == null || thread == dispatcher.running(),
                "the mutex must be free, unless the caller takes it over",
                mutex);
        if (!thread.isApplicationThread() || thread.phase == Phase.ENDED) {
            return false;
        }
        if (mutex.owner != null) {
            MutexServices.disown(mutex, mutex.owner);
        }
        MutexServices.grant(mutex, thread);
        return true;
    }

    private @Nullable KernelThread blockableCaller() {
        return dispatcher.running() instanceof KernelThread caller && caller.isApplicationThread() && caller.holds == 0
                ? caller
                : null;
    }
}
