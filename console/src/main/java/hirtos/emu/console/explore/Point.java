package hirtos.emu.console.explore;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A place in a run where a preemption could matter: just before a shared access, a kernel call or a sleep.
 *
 * @param site the same for each time that this actor comes here by the same calls
 * @param last what the same actor touched before
 * @param open the last instruction, this one included, before which anything could preempt the actor
 * @param start where the actor's present job began: after it last slept, waited for a time or read the clock
 * @param mutexes the kernel's that the actor owns, a bit for each handle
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
        long mutexes,
        Step step) {
    /** What keeps others on the same core out. */
    enum Guard {
        NONE,
        /** A kernel's atomic level, which may let handlers in. An {@link OtherKernel} is presumed to be at one. */
        NO_THREADS,
        MASKED
    }

    /**
     * One access in the user's code, or all those of one call of a library.
     *
     * @param number counts an actor's steps
     * @param before what the last few steps touched, the latest first
     * @param call the user's instruction that called the library, unless others have run since
     * @param callSite the {@link Point#site()} of that
     */
    record Step(long number, List<Touch> before, @Nullable Spot call, int callSite) {}

    long time() {
        return spot.time();
    }

    boolean isBy(Actor other) {
        return actor.equals(other);
    }

    /** Whether the actor asks for one mutex while it owns another. */
    boolean nestsMutex() {
        return mutexes != 0 && (KernelCalls.mutexOf(touch) & ~mutexes) != 0;
    }

    /** Whether two points of one actor are of one instruction, one critical section or one call of a library. */
    boolean goesWith(Point other) {
        return spot.equals(other.spot)
                || (open != null && open.equals(other.open))
                || (touch.isInLibrary() && step.number == other.step.number);
    }
}
