package hirtos.emu.kernel;

import static hirtos.emu.kernel.Bound.THREADS;

/** One step of the exhaustive search: an event, or a call by whatever code is running. A and B are the mutexes. */
enum Move {
    TICK,
    INTERRUPT,
    RETURN_FROM_HANDLER,
    ACQUIRE_A,
    ACQUIRE_B,
    TRY_ACQUIRE_A,
    TRY_ACQUIRE_B,
    /** Of the caller's newest mutex, which is also the one that the waits give up. */
    RELEASE,
    WAIT,
    WAIT_FOR,
    SIGNAL,
    BROADCAST,
    DELAY,
    YIELD,
    INTERRUPTS_OFF,
    WAIT_ATOMIC,
    INTERRUPTS_ON,
    /** The rest are extensions. "Next" and "previous" are threads, counted round from the caller. */
    RELEASE_OLDER,
    TAKE_OVER_A,
    REOPEN_A,
    /** A sleep that may end early. */
    DOZE,
    LOCK_PREEMPTION,
    UNLOCK_PREEMPTION,
    ABORT_NEXT,
    ABORT_PREVIOUS,
    SUSPEND_SELF,
    SUSPEND_NEXT,
    RESUME_NEXT,
    RESUME_PREVIOUS,
    DELETE_SELF,
    /** Deletes the thread if it is still there, and makes another in its slot and on its stack. */
    REPLACE_NEXT,
    REPLACE_PREVIOUS,
    /** Tries to make a thread on a part of that one's stack. */
    OVERLAP_NEXT;

    boolean isExtension() {
        return compareTo(RELEASE_OLDER) >= 0;
    }

    boolean isCall() {
        return this != TICK && this != INTERRUPT;
    }

    /** The thread that the call acts on. */
    int target(int caller) {
        return switch (this) {
            case ABORT_NEXT, SUSPEND_NEXT, RESUME_NEXT, REPLACE_NEXT, OVERLAP_NEXT -> (caller + 1) % THREADS;
            case ABORT_PREVIOUS, RESUME_PREVIOUS, REPLACE_PREVIOUS -> (caller + THREADS - 1) % THREADS;
            default -> caller;
        };
    }

    boolean deletes(int thread, int caller) {
        return (this == DELETE_SELF || this == REPLACE_NEXT || this == REPLACE_PREVIOUS) && target(caller) == thread;
    }

    boolean aborts(int thread, int caller) {
        return (this == ABORT_NEXT || this == ABORT_PREVIOUS) && target(caller) == thread;
    }
}
