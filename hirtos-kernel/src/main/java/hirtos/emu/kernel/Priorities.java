package hirtos.emu.kernel;

/**
 * Keeps every thread at the priority that its mutexes justify: the highest of its base priority, the ceilings of the
 * mutexes that it owns, and the priorities of their waiters. The value is always worked out afresh, never remembered,
 * so a boost is undone exactly whatever ended it.
 */
final class Priorities {
    private Priorities() {}

    /** Call when a thread's mutexes or their waiters have changed. Follows the chain of owners that it waits for. */
    static void update(KernelThread changed) {
        for (KernelThread thread = changed; thread != null; thread = thread.blocker()) {
            int justified = justified(thread, thread);
            if (justified == thread.priority) {
                return;
            }
            thread.setPriority(justified);
        }
    }

    /**
     * Goes down to the waiters' base priorities instead of trusting their current ones. Timed waits may form a cycle,
     * and its threads would otherwise keep each other boosted after the reason had gone. A thread waits for one mutex
     * at most, so the only cycle that this walk can enter leads back to {@code root}.
     */
    private static int justified(KernelThread thread, KernelThread root) {
        int priority = thread.basePriority;
        for (Mutex mutex = thread.newestMutex; mutex != null; mutex = mutex.older) {
            priority = Math.max(priority, mutex.ownerPriority());
            for (KernelThread waiter = mutex.waiters.first(); waiter != null; waiter = mutex.waiters.after(waiter)) {
                if (waiter != root && mutex.boosts()) {
                    priority = Math.max(priority, justified(waiter, root));
                }
            }
        }
        return priority;
    }
}
