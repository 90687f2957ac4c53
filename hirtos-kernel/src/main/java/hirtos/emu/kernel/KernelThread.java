package hirtos.emu.kernel;

import static java.util.Objects.requireNonNull;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.ThreadNote;
import org.jspecify.annotations.Nullable;

/** A thread, less its registers, which the port keeps. {@code main} is one too, outside the pool and the queues. */
final class KernelThread extends Activity {
    static final int IDLE = 0;
    static final int TICK = 1;

    static final int LOWEST_PRIORITY = 0;
    static final int HIGHEST_PRIORITY = 31;
    static final int HIGHEST_WIDE_PRIORITY = 63;

    /** The key of a sleep that ends once the core has nothing else to do. */
    static final int WAKES_EARLY = -1;

    enum Phase {
        RUNNING,
        RUNNABLE,
        BLOCKED_ON_MUTEX,
        BLOCKED_ON_CONDVAR,
        DELAYED,
        /** Only the tick thread, while no callback is due. */
        AWAITING_TIMERS,
        SUSPENDED,
        ENDED
    }

    final Statistics statistics = new Statistics();

    String name = "";
    Phase phase = Phase.RUNNABLE;
    /** It is the scheduler's current thread, whatever its phase. */
    boolean isCurrent;

    int basePriority;

    /** With any boost. While the thread is queued, only {@link #setPriority} may change it. */
    int priority;

    /** The length of its slice, or 0 if it has the core until it gives it up. */
    int sliceTicks;

    int sliceLeft;

    /** It is in a park or a claim, which anyone may end. The key and the datum are those of its park. */
    boolean waitsFlexibly;

    int key;
    int datum;

    /** Suspended and not yet resumed. It reaches {@link Phase#SUSPENDED} only after any wait or critical section. */
    boolean suspended;

    /** Ends the thread's delay, or its wait if that has a time-out. */
    final Timer timeout = new Timer(-1, this);

    /** The head of the list of owned mutexes, which runs from newest to oldest. */
    @Nullable
    Mutex newestMutex;

    @Nullable
    Mutex awaitedMutex;

    @Nullable
    Condvar awaitedCondvar;

    /** The mutex that the thread gave up to wait on a condvar. */
    @Nullable
    Mutex lentMutex;

    /** The one queue that the thread is in, and its neighbours in that queue's ring for its priority. */
    @Nullable
    ThreadQueue queue;

    KernelThread next = this;
    KernelThread previous = this;

    KernelThread(int id) {
        super(id);
    }

    boolean isApplicationThread() {
        return id > TICK;
    }

    @Override
    boolean isInterruptContext() {
        return id == Port.MAIN;
    }

    /** One that has faulted is still the current thread while the fault handler runs, so its slot must wait. */
    @Override
    boolean hasLeftSlot() {
        return freed && !isCurrent;
    }

    boolean isPreemptible() {
        return level == NOT_ATOMIC && holds == 0 && !isInSection();
    }

    void renewSlice() {
        sliceLeft = Math.max(1, sliceTicks);
    }

    /** The newest of the mutexes that it owns, flexible ones aside. */
    @Nullable
    Mutex newestStrictMutex() {
        Mutex mutex = newestMutex;
        while (mutex != null && mutex.isFlexible()) {
            mutex = mutex.older;
        }
        return mutex;
    }

    /** The owner of the mutex that this thread waits for. */
    @Nullable
    KernelThread blocker() {
        return awaitedMutex == null ? null : awaitedMutex.owner;
    }

    /** A queued thread goes to the tail for its new priority, in whichever queue it is. */
    void setPriority(int newPriority) {
        ThreadQueue home = queue;
        if (home != null) {
            home.remove(this);
        }
        priority = newPriority;
        if (home != null) {
            home.addLast(this);
        }
    }

    @Override
    ThreadStatus status() {
        boolean inCall = phase == Phase.BLOCKED_ON_MUTEX || phase == Phase.BLOCKED_ON_CONDVAR || phase == Phase.DELAYED;
        return status(activity(), inCall);
    }

    ThreadStatus status(String activity, boolean inCall) {
        return new ThreadStatus(id, shortName(), toString(), activity, inCall);
    }

    /** What a table calls it. */
    String shortName() {
        return name.isEmpty() ? Integer.toString(id) : name;
    }

    ThreadNote note() {
        ThreadNote.Phase seen = switch (phase) {
            case RUNNING -> ThreadNote.Phase.RUNNING;
            case RUNNABLE -> id == IDLE ? ThreadNote.Phase.SPARE : ThreadNote.Phase.READY;
            case BLOCKED_ON_MUTEX -> ThreadNote.Phase.CONTENDING;
            case BLOCKED_ON_CONDVAR, DELAYED, AWAITING_TIMERS, SUSPENDED -> ThreadNote.Phase.WAITING;
            case ENDED -> ThreadNote.Phase.ENDED;
        };
        Object reason = switch (phase) {
            case BLOCKED_ON_MUTEX -> requireNonNull(awaitedMutex);
            case BLOCKED_ON_CONDVAR -> requireNonNull(awaitedCondvar).asSeenBy(this);
            default -> activity();
        };
        return new ThreadNote(id, shortName(), seen, priority, reason);
    }

    static String waitingFor(Mutex mutex) {
        return "waits for " + mutex + ", which " + mutex.owner + " owns";
    }

    private String activity() {
        return switch (phase) {
            case RUNNING -> "is running";
            case RUNNABLE -> "is runnable";
            case BLOCKED_ON_MUTEX -> waitingFor(requireNonNull(awaitedMutex));
            case BLOCKED_ON_CONDVAR ->
                "waits on " + requireNonNull(awaitedCondvar).asSeenBy(this);
            case DELAYED -> timeout.isRunning() ? "is in a delay" : "waits to be woken";
            case AWAITING_TIMERS -> "waits for a timer";
            case SUSPENDED -> "is suspended";
            case ENDED -> "has ended";
        };
    }

    @Override
    String describe() {
        return this + " " + activity();
    }

    @Override
    public String toString() {
        if (id == Port.MAIN) {
            return "main";
        }
        return name.isEmpty() ? "thread " + id : "thread \"" + name + "\"";
    }

    /** Queue membership is exchanged by the queues. */
    void exchange(State state, Pools pools) {
        exchange(state);
        statistics.exchange(state);
        name = state.value(name);
        phase = state.value(phase);
        isCurrent = state.of(isCurrent);
        basePriority = state.of(basePriority);
        priority = state.of(priority);
        sliceTicks = state.of(sliceTicks);
        sliceLeft = state.of(sliceLeft);
        waitsFlexibly = state.of(waitsFlexibly);
        key = state.of(key);
        datum = state.of(datum);
        suspended = state.of(suspended);
        timeout.exchange(state);
        newestMutex = pools.mutexes.exchange(state, newestMutex);
        awaitedMutex = pools.mutexes.exchange(state, awaitedMutex);
        awaitedCondvar = pools.condvars.exchange(state, awaitedCondvar);
        lentMutex = pools.mutexes.exchange(state, lentMutex);
    }
}
