package hirtos.emu.kernel;

import hirtos.emu.core.state.State;
import org.jspecify.annotations.Nullable;

/** A recursive mutex, under priority inheritance or the immediate ceiling protocol. */
final class Mutex extends Waitable {
    /** In place of a ceiling. */
    static final int INHERIT = KernelThread.HIGHEST_PRIORITY + 1;

    /** In place of a flexible mutex's ceiling: owning it changes no priority. */
    static final int NO_PROTOCOL = INHERIT + 1;

    int ceiling;

    @Nullable
    KernelThread owner;

    int count;

    /** An owner was ended by a fault, and none has released it since. */
    boolean abandoned;

    /** The mutex that the owner acquired before this one. */
    @Nullable
    Mutex older;

    Mutex(int id, Port port) {
        super(id, port, "mutex");
    }

    boolean hasCeiling() {
        return ceiling < INHERIT;
    }

    /** Whether its waiters boost its owner. */
    boolean boosts() {
        return ceiling != NO_PROTOCOL;
    }

    @Override
    boolean isUnused() {
        return owner == null;
    }

    /** The priority that owning this mutex gives, waiters aside. */
    int ownerPriority() {
        return hasCeiling() ? ceiling : KernelThread.LOWEST_PRIORITY;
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
    void exchange(State state, Pools pools) {
        super.exchange(state, pools);
        ceiling = state.of(ceiling);
        owner = pools.threads.exchange(state, owner);
        count = state.of(count);
        abandoned = state.of(abandoned);
        older = pools.mutexes.exchange(state, older);
    }
}
