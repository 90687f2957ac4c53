package hirtos.emu.kernel;

import static hirtos.emu.kernel.KernelThread.Phase.BLOCKED_ON_CONDVAR;
import static hirtos.emu.kernel.KernelThread.Phase.BLOCKED_ON_MUTEX;
import static hirtos.emu.kernel.KernelThread.Phase.DELAYED;
import static hirtos.emu.kernel.KernelThread.Phase.ENDED;
import static hirtos.emu.kernel.KernelThread.Phase.RUNNABLE;
import static hirtos.emu.kernel.KernelThread.Phase.RUNNING;
import static hirtos.emu.kernel.KernelThread.Phase.SUSPENDED;

import java.util.List;
import java.util.function.Predicate;

/** The safety properties of the HiRTOS design, under their numbers there, and ours from 26 on. All hold between kernel operations. */
@SuppressWarnings("ImmutableEnumChecker") // The predicates have no state.
enum Property {
    ONE_RUNNING(
            1,
            "at most one thread is running, and it is the current thread",
            k -> k.everyThreadThatIs(RUNNING, t -> t == k.current)
                    && (k.current.phase == RUNNING || k.inFaultHandler())),
    RUNNING_IS_FREE(
            2,
            "the running thread is in no queue and waits on nothing",
            k -> k.everyThreadThatIs(RUNNING, t -> k.isInNoQueue(t) && Census.waitsOnNothing(t))),
    RUNNABLE_IS_QUEUED(
            3,
            "a runnable thread waits on nothing and, idle aside, is once in the run queue and in no other",
            k -> k.everyThreadThatIs(
                    RUNNABLE,
                    t -> Census.waitsOnNothing(t)
                            && (t.id == KernelThread.IDLE ? k.isInNoQueue(t) : k.isOnlyIn(k.runQueue, t)))),
    MUTEX_WAITER_IS_QUEUED(
            4,
            "a thread blocked on a mutex is once in that mutex's queue, in no other, and waits on no condvar",
            k -> k.everyThreadThatIs(
                    BLOCKED_ON_MUTEX,
                    t -> t.awaitedMutex != null && k.isOnlyIn(t.awaitedMutex.waiters, t) && t.awaitedCondvar == null)),
    CONDVAR_WAITER_IS_QUEUED(
            5,
            "a thread blocked on a condvar is once in that condvar's queue, in no other, and waits on no mutex",
            k -> k.everyThreadThatIs(
                    BLOCKED_ON_CONDVAR,
                    t -> t.awaitedCondvar != null
                            && k.isOnlyIn(t.awaitedCondvar.waiters, t)
                            && t.awaitedMutex == null)),
    OWNER_LISTS_MUTEX(
            6,
            "a mutex has an owner exactly when it is in that thread's list, and exactly when its count is positive",
            k -> k.everyMutex(m -> k.listedBy(m) == m.owner && (m.owner != null) == (m.count > 0))),
    FREE_MUTEX_HAS_NO_WAITERS(
            7, "a mutex with no owner has no waiters", k -> k.everyMutex(m -> m.owner != null || m.waiters.isEmpty())),
    NO_WAITER_ABOVE_OWNER(
            8,
            "no waiter on a mutex that has a protocol has a higher current priority than its owner",
            k -> k.everyWaiter((m, t) -> m.owner != null && (t.priority <= m.owner.priority || !m.boosts()))),
    NO_BOOST_WITHOUT_MUTEX(
            9,
            "a thread that owns no mutex is at its base priority",
            k -> k.everyThread(t -> t.newestMutex != null || t.priority == t.basePriority)),
    PRIORITY_IS_JUSTIFIED(
            10,
            "a thread's priority is the largest of its base, its mutexes' ceilings and their waiters' priorities",
            k -> k.everyThread(t -> t.priority == k.leastPriority(t))),
    MOST_URGENT_RUNS(
            11,
            "outside handlers and critical sections, no runnable thread outranks the running one",
            k -> !k.isPreemptible() || k.everyThreadThatIs(RUNNABLE, t -> Census.rank(t) <= Census.rank(k.current))),
    QUEUES_FOLLOW_PRIORITY(
            12,
            "every queued thread is in the FIFO of its current priority, and a suspended thread is in no queue",
            k -> k.everyQueue(ThreadQueue::isFiledByPriority) && k.everyThreadThatIs(SUSPENDED, k::isInNoQueue)),
    WAITS_ARE_LEGAL(
            13,
            "no thread waits for a mutex that it owns, and no waiter's base priority is above the ceiling",
            k -> k.everyWaiter(
                    (m, t) -> t != m.owner && (t.basePriority <= m.ceiling || !m.hasCeiling() || m.isFlexible()))),
    ATOMIC_IS_PRIVILEGED(
            14,
            "interrupts off, or any atomic level but none, implies privileged mode",
            k -> k.everyThread(t -> t.level == Activity.NOT_ATOMIC || t.isPrivileged())),
    THREADS_ARE_APART(
            15,
            "idle and tick threads exist, time-outs are not shared, and each stack is apart and holds its stack pointer",
            k -> k.hasSystemThreads()
                    && k.everyThread(t -> t.timeout.thread == t)
                    && k.stacksAreApart()
                    && k.everyThread(k::stackHoldsPointer)),
    TIMERS_ARE_FILED(
            16,
            "a running timer has something to call and is in the one spoke of a future tick; a stopped one is in none",
            k -> k.everyTimer(t -> (!t.isRunning() || t.thread != null || t.callback != 0) && k.isFiledRightly(t))),
    HANDLERS_NEST(
            17,
            "nested handlers are strictly more urgent than those they interrupt, and lie below them on the interrupt stack",
            k -> k.everyHandler(h -> Census.holds(h.stack, h.stackPointer))
                    && k.everyNesting((outer, inner) -> inner.priority > outer.priority
                            && Integer.compareUnsigned(inner.stackPointer, outer.stackPointer) <= 0)),
    GONE_IS_FORGOTTEN(
            26,
            "a thread that has ended owns nothing and waits on nothing, and a closed object has no owner and no waiters",
            k -> k.everyThreadThatIs(ENDED, t -> t.newestMutex == null && k.isInNoQueue(t) && Census.waitsOnNothing(t))
                    && k.everyThread(t -> !t.freed || t.phase == ENDED)
                    && k.everyThread(t -> t.awaitedCondvar == null || !t.awaitedCondvar.freed)
                    && k.everyMutex(m -> !m.freed || m.owner == null)),
    ONLY_FLEXIBLE_WAITS_ABORT(
            27,
            "a wait can be ended by anyone exactly when it is on a flexible object, or is a park on none",
            k -> k.everyThread(t -> t.phase == DELAYED || t.waitsFlexibly == Census.awaitsFlexibleObject(t))),
    NO_IDLING_THROUGH_A_DOZE(
            28,
            "the core does not idle through a sleep that may end early, unless something else is due before its end",
            k -> !k.isIdle()
                    || k.everyThreadThatIs(DELAYED, t -> !Census.dozes(t) || k.isAnythingDueBefore(t.timeout)));

    private static final List<Property> ALL = List.of(values());

    final int number;
    final String sentence;
    private final Predicate<Census> predicate;

    Property(int number, String sentence, Predicate<Census> predicate) {
        this.number = number;
        this.sentence = sentence;
        this.predicate = predicate;
    }

    /** Throws {@link KernelFault.BrokenProperty} for the first that does not hold. It changes nothing. */
    static void checkAll(Kernel kernel) {
        Census census = new Census(kernel);
        for (Property property : ALL) {
            if (!property.holds(census)) {
                throw new KernelFault.BrokenProperty(property);
            }
        }
    }

    boolean holds(Census census) {
        return predicate.test(census);
    }
}
