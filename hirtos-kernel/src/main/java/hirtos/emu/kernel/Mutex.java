package hirtos.emu.kernel;

import hirtos.emu.core.state.State;
import org.jspecify.annotations.Nullable;

/** A recursive mutex, under priority inheritance or the immediate ceiling protocol. */
final class Mutex extends KernelObject {
    /** In place of a ceiling. */
    static final int INHERIT = KernelThread.HIGHEST_PRIORITY + 1;

    final ThreadQueue waiters = new ThreadQueue();
    int ceiling;

    @Nullable
    KernelThread owner;

    int count;

    /** An owner was ended by a fault, and none has released it since. */
    boolean abandoned;

    /** The mutex that the owner acquired before this one. */
    @Nullable
    Mutex older;

    Mutex(int id) {
        super(id);
    }

    /** The priority that owning this mutex gives, waiters aside. */
    int ownerPriority() {
        return ceiling == INHERIT ? KernelThread.LOWEST_PRIORITY : ceiling;
    }

    @Override
    String describe() {
        if (owner == null) {
            return this + " is free";
        }
        return owner + " owns " + this + (count > 1 ? " " + count + " times" : "")
                + (owner.newestMutex == this ? "" : " and acquired " + owner.newestMutex + " after it");
    }

    @Override
    public String toString() {
        return "mutex " + id;
    }

    void exchange(State state, Pools pools) {
        waiters.exchange(state, pools.threads);
        ceiling = state.of(ceiling);
        owner = pools.threads.exchange(state, owner);
        count = state.of(count);
        abandoned = state.of(abandoned);
        older = pools.mutexes.exchange(state, older);
    }
}
