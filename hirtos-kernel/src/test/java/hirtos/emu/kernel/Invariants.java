package hirtos.emu.kernel;

import hirtos.emu.kernel.KernelThread.Phase;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The safety properties of the HiRTOS design, under their numbers there. Those on interrupts do not apply yet. */
final class Invariants {
    private final Kernel kernel;
    private final Pools pools;
    private final KernelThread current;

    private Invariants(Kernel kernel) {
        this.kernel = kernel;
        this.pools = kernel.pools;
        this.current = kernel.scheduler.current();
    }

    static void check(Kernel kernel, TestPort port) {
        Invariants invariants = new Invariants(kernel);
        holds(port.loaded == invariants.current.id, "the port has the current thread loaded");
        holds(port.ticking || !kernel.hasStarted() || invariants.isDormant(), "the tick stops only for good");
        holds(!port.ticking || !invariants.isDormant(), "a core that can never run again has no tick");
        invariants.checkQueues();
        invariants.checkMutexes();
        invariants.checkPriorities();
        invariants.checkTimers();
    }

    private boolean isDormant() {
        return current.id == KernelThread.IDLE && timers().stream().allMatch(t -> t.phase == Timer.Phase.STOPPED);
    }

    private void checkQueues() {
        Map<KernelThread, ThreadQueue> homes = new HashMap<>();
        List<ThreadQueue> queues = new ArrayList<>(List.of(kernel.scheduler.runQueue));
        pools.mutexes.forEach(mutex -> queues.add(mutex.waiters));
        pools.condvars.forEach(condvar -> queues.add(condvar.waiters));
        for (ThreadQueue queue : queues) {
            int previous = queue.topPriority();
            holds(previous == (queue.isEmpty() ? -1 : queue.first().priority), "the bitmap matches the FIFOs");
            for (KernelThread thread : members(queue)) {
                holds(homes.put(thread, queue) == null, "3-5: a thread is queued once at most");
                holds(thread.priority <= previous, "12: a queue is in order of current priority");
                holds(thread.next.priority == thread.priority, "12: a FIFO holds one priority");
                previous = thread.priority;
            }
        }
        for (KernelThread thread : pools.threads) {
            holds((thread.phase == Phase.RUNNING) == (thread == current), "1: the current thread alone is running");
            ThreadQueue home = switch (thread.phase) {
                case RUNNABLE -> thread.id == KernelThread.IDLE ? null : kernel.scheduler.runQueue;
                case BLOCKED_ON_MUTEX -> thread.awaitedMutex.waiters;
                case BLOCKED_ON_CONDVAR -> thread.awaitedCondvar.waiters;
                default -> null;
            };
            holds(homes.get(thread) == home, "2-5, 12: a thread is in the queue that its state says");
            holds((thread.awaitedMutex != null) == (thread.phase == Phase.BLOCKED_ON_MUTEX), "2-5: awaited mutex");
            holds(
                    (thread.awaitedCondvar != null) == (thread.phase == Phase.BLOCKED_ON_CONDVAR),
                    "2-5: awaited condvar");
            holds(!thread.timeout.isRunning() || thread.status().inCall(), "2, 3: only a wait has a time-out");
            holds(!thread.suspended || thread.status().inCall() || thread.phase == Phase.SUSPENDED, "suspension holds");
        }
    }

    private void checkMutexes() {
        Map<Mutex, KernelThread> listedBy = new HashMap<>();
        for (KernelThread thread : pools.threads) {
            for (Mutex mutex = thread.newestMutex; mutex != null; mutex = mutex.older) {
                holds(listedBy.put(mutex, thread) == null, "6: a mutex is listed once");
            }
        }
        for (Mutex mutex : pools.mutexes) {
            holds(listedBy.get(mutex) == mutex.owner, "6: a mutex is in its owner's list");
            holds((mutex.owner != null) == (mutex.count > 0), "6: an owned mutex has a count");
            for (KernelThread waiter : members(mutex.waiters)) {
                holds(mutex.owner != null, "7: a free mutex has no waiters");
                holds(waiter.priority <= mutex.owner.priority, "8: no waiter outranks the owner");
                holds(waiter != mutex.owner, "13: no thread waits for its own mutex");
                holds(waiter.basePriority <= mutex.ceiling, "13: no waiter is above the ceiling");
            }
        }
    }

    /** Property 10 read as a least fixed point, which covers 9: raise from the base priorities until nothing moves. */
    private void checkPriorities() {
        Map<KernelThread, Integer> least = new HashMap<>();
        pools.threads.forEach(thread -> least.put(thread, thread.basePriority));
        for (boolean moved = true; moved; ) {
            moved = false;
            for (Mutex mutex : pools.mutexes) {
                int due = mutex.ceiling == Bench.INHERIT ? 0 : mutex.ceiling;
                for (KernelThread waiter : members(mutex.waiters)) {
                    due = Math.max(due, least.get(waiter));
                }
                if (mutex.owner != null && due > least.get(mutex.owner)) {
                    least.put(mutex.owner, due);
                    moved = true;
                }
            }
        }
        least.forEach((thread, priority) -> holds(thread.priority == priority, "10: priority is exactly as justified"));
        if (kernel.hasStarted() && current.preemptionHolds == 0) {
            int rank = current.id == KernelThread.IDLE ? -1 : current.priority;
            holds(kernel.scheduler.runQueue.topPriority() <= rank, "11: nothing runnable outranks the running thread");
        }
    }

    private void checkTimers() {
        Map<Timer, TimerList> homes = new HashMap<>();
        TimerWheel wheel = kernel.wheel;
        List<TimerList> lists = new ArrayList<>(List.of(wheel.spokes));
        lists.add(wheel.due);
        for (TimerList list : lists) {
            for (Timer timer = list.first(); timer != null; timer = list.after(timer)) {
                holds(homes.put(timer, list) == null, "16: a timer is in one list at most");
            }
        }
        for (Timer timer : timers()) {
            TimerList home = switch (timer.phase) {
                case STOPPED -> null;
                case TICKING -> wheel.spokes[(int) (timer.dueTick % wheel.spokes.length)];
                case DUE -> wheel.due;
            };
            holds(homes.get(timer) == home, "16: a timer is in the spoke of its tick");
            holds(timer.phase != Timer.Phase.TICKING || timer.dueTick > wheel.now(), "16: no expiry is missed");
        }
    }

    private List<Timer> timers() {
        List<Timer> timers = new ArrayList<>();
        pools.timers.forEach(timers::add);
        pools.threads.forEach(thread -> timers.add(thread.timeout));
        return timers;
    }

    private static List<KernelThread> members(ThreadQueue queue) {
        List<KernelThread> members = new ArrayList<>();
        for (KernelThread thread = queue.first(); thread != null; thread = queue.after(thread)) {
            members.add(thread);
        }
        return members;
    }

    private static void holds(boolean condition, String property) {
        if (!condition) {
            throw new AssertionError("broken: " + property);
        }
    }
}
