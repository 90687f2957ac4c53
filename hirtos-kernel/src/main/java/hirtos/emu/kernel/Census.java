package hirtos.emu.kernel;

import hirtos.emu.core.memory.Range;
import hirtos.emu.kernel.KernelThread.Phase;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The words in which {@link Property} is written. It finds where things are by walking the queues and lists themselves,
 * and shares no reasoning with the services that it checks.
 */
final class Census {
    final KernelThread current;
    final ThreadQueue runQueue;

    private final Kernel kernel;
    private final Pools pools;
    private final List<ThreadQueue> queues = new ArrayList<>();

    /** By thread id: how often it was met in any queue, and in which queue last. */
    private final int[] timesQueued;

    private final @Nullable ThreadQueue[] homes;
    private final int[] leastPriorities;
    private final @Nullable KernelThread[] listers;

    Census(Kernel kernel) {
        this.kernel = kernel;
        pools = kernel.pools;
        current = kernel.scheduler.current();
        runQueue = kernel.scheduler.runQueue;
        timesQueued = new int[pools.threads.size()];
        homes = new ThreadQueue[pools.threads.size()];
        leastPriorities = new int[pools.threads.size()];
        listers = new KernelThread[pools.mutexes.size()];
        count(runQueue);
        pools.mutexes.forEach(mutex -> count(mutex.waiters));
        pools.condvars.forEach(condvar -> count(condvar.waiters));
        for (KernelThread thread : pools.threads) {
            leastPriorities[thread.id] = thread.basePriority;
            int left = listers.length;
            for (Mutex m = thread.newestMutex; m != null && left-- > 0; m = m.older) {
                // Of two threads that list a mutex, keep one that does not own it.
                listers[m.id] = listers[m.id] == null || m.owner != thread ? thread : listers[m.id];
            }
        }
        raiseToFixedPoint();
    }

    static boolean waitsOnNothing(KernelThread thread) {
        return thread.awaitedMutex == null && thread.awaitedCondvar == null && !thread.timeout.isRunning();
    }

    static boolean awaitsFlexibleObject(KernelThread thread) {
        Waitable awaited = thread.awaitedMutex != null ? thread.awaitedMutex : thread.awaitedCondvar;
        return awaited != null && awaited.label != null;
    }

    static boolean dozes(KernelThread sleeper) {
        return sleeper.waitsFlexibly && sleeper.key == KernelThread.WAKES_EARLY && !sleeper.suspended;
    }

    /** The idle thread is below priority 0. */
    static int rank(KernelThread thread) {
        return thread.id == KernelThread.IDLE ? -1 : thread.priority;
    }

    static boolean holds(Range stack, int stackPointer) {
        return stack.contains(stackPointer, 0);
    }

    boolean everyThread(Predicate<KernelThread> test) {
        return every(pools.threads, test);
    }

    boolean everyThreadThatIs(Phase phase, Predicate<KernelThread> test) {
        return everyThread(thread -> thread.phase != phase || test.test(thread));
    }

    boolean everyMutex(Predicate<Mutex> test) {
        return every(pools.mutexes, test);
    }

    boolean everyWaiter(BiPredicate<Mutex, KernelThread> test) {
        return everyThread(thread -> thread.awaitedMutex == null || test.test(thread.awaitedMutex, thread));
    }

    boolean everyQueue(Predicate<ThreadQueue> test) {
        return every(queues, test);
    }

    boolean everyTimer(Predicate<Timer> test) {
        return every(pools.timers, test) && everyThread(thread -> test.test(thread.timeout));
    }

    boolean everyHandler(Predicate<Handler> test) {
        return every(kernel.dispatcher.handlers, test);
    }

    boolean everyNesting(BiPredicate<Handler, Handler> test) {
        List<Handler> handlers = kernel.dispatcher.handlers;
        for (int i = 1; i < handlers.size(); i++) {
            if (!test.test(handlers.get(i - 1), handlers.get(i))) {
                return false;
            }
        }
        return true;
    }

    boolean isInNoQueue(KernelThread thread) {
        return timesQueued[thread.id] == 0;
    }

    boolean isOnlyIn(ThreadQueue queue, KernelThread thread) {
        return timesQueued[thread.id] == 1 && homes[thread.id] == queue;
    }

    @Nullable
    KernelThread listedBy(Mutex mutex) {
        return listers[mutex.id];
    }

    int leastPriority(KernelThread thread) {
        return leastPriorities[thread.id];
    }

    /** The thread that faulted is still the current one then, though it has ended. */
    boolean inFaultHandler() {
        return !everyHandler(handler -> handler.interrupt != Handler.FAULT);
    }

    boolean isPreemptible() {
        return kernel.hasStarted()
                && kernel.dispatcher.handlers.isEmpty()
                && current.level == Activity.NOT_ATOMIC
                && current.holds == 0
                && current.criticalDepth == 0
                && current.preemptionLocks == 0
                && !kernel.settings.has(Settings.Extension.COOPERATIVE);
    }

    boolean isIdle() {
        return current.id == KernelThread.IDLE && kernel.dispatcher.handlers.isEmpty();
    }

    /** A time-out that is not running is due after everything. */
    boolean isAnythingDueBefore(Timer timeout) {
        return !everyTimer(other -> !other.isRunning() || (timeout.isRunning() && other.dueTick >= timeout.dueTick));
    }

    boolean hasSystemThreads() {
        return pools.threads.isEmpty()
                || (pools.threads.get(KernelThread.IDLE).phase != Phase.ENDED
                        && pools.threads.get(KernelThread.TICK).phase != Phase.ENDED);
    }

    boolean stacksAreApart() {
        List<Range> stacks = new ArrayList<>();
        for (KernelThread thread : pools.threads) {
            if (thread.phase != Phase.ENDED) {
                stacks.add(thread.stack);
            }
        }
        stacks.sort(Comparator.comparingLong(Range::start));
        for (int i = 1; i < stacks.size(); i++) {
            if (stacks.get(i - 1).overlaps(stacks.get(i))) {
                return false;
            }
        }
        return true;
    }

    boolean stackHoldsPointer(KernelThread thread) {
        return thread.phase == Phase.ENDED
                || thread.stack.isEmpty()
                || holds(thread.stack, kernel.port.stackPointer(thread.id));
    }

    /** A timer has one pair of links, so a list that holds it is the only one that does. */
    boolean isFiledRightly(Timer timer) {
        TimerWheel wheel = kernel.wheel;
        return switch (timer.phase) {
            case STOPPED -> timer.next == timer && timer.previous == timer;
            case TICKING ->
                timer.dueTick > wheel.now() && isIn(wheel.spokes[(int) (timer.dueTick % wheel.spokes.length)], timer);
            case DUE -> isIn(wheel.due, timer);
        };
    }

    private static boolean isIn(TimerList list, Timer wanted) {
        Timer timer = list.first();
        while (timer != null && timer != wanted) {
            timer = list.after(timer);
        }
        return timer != null;
    }

    /** A thread that is met twice ends the walk, which a broken ring would otherwise make endless. */
    private void count(ThreadQueue queue) {
        queues.add(queue);
        for (KernelThread t = queue.first(); t != null && timesQueued[t.id]++ == 0; t = queue.after(t)) {
            homes[t.id] = queue;
        }
    }

    /** Timed waits may form a cycle, so property 10 has many solutions. The least is the one that is meant. */
    private void raiseToFixedPoint() {
        for (Mutex mutex : pools.mutexes) {
            raise(mutex.owner, mutex.ceiling >= Mutex.INHERIT ? 0 : mutex.ceiling);
        }
        for (boolean moved = true; moved; ) {
            moved = false;
            for (KernelThread thread : pools.threads) {
                boolean lends = thread.awaitedMutex != null && thread.awaitedMutex.ceiling != Mutex.NO_PROTOCOL;
                moved |= lends && raise(thread.blocker(), leastPriorities[thread.id]);
            }
        }
    }

    private boolean raise(@Nullable KernelThread owner, int priority) {
        if (owner == null || leastPriorities[owner.id] >= priority) {
            return false;
        }
        leastPriorities[owner.id] = priority;
        return true;
    }

    private static <T> boolean every(Iterable<T> items, Predicate<T> test) {
        for (T item : items) {
            if (!test.test(item)) {
                return false;
            }
        }
        return true;
    }
}
