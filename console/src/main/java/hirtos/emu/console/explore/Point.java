package hirtos.emu.console.explore;

import org.jspecify.annotations.Nullable;

/**
 * A place in a run where a preemption could matter: just before a shared access, a kernel call or a sleep.
 *
 * @param site the same for each time that this actor comes here by the same calls
 * @param last what the same actor touched before
 * @param open the last instruction, this one included, before which anything could preempt the actor
 * @param start where the actor's present job began: after it last slept, waited for a time or read the clock
 * @param usersOwn whether the user's code has run since {@code last}
 */
record Point(
        Actor actor,
        int priority,
        Spot spot,
        int site,
        Touch touch,
        Touch last,
        Guard guard,
        @Nullable Spot open,
        Spot start,
        boolean usersOwn) {
    /** What keeps others on the same core out. */
    enum Guard {
        NONE,
        /** A kernel's atomic level, which may let handlers in. */
        NO_THREADS,
        MASKED
    }

    long time() {
        return spot.time();
    }

    boolean isBy(Actor other) {
        return actor.equals(other);
    }
}
