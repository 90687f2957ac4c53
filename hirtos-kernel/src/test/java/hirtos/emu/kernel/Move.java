package hirtos.emu.kernel;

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
    /** The rest are for flexible objects alone. "Next" and "previous" are threads, counted round from the caller. */
    RELEASE_OLDER,
    TAKE_OVER_A,
    REOPEN_A,
    ABORT_NEXT,
    ABORT_PREVIOUS,
    REPLACE_NEXT,
    REPLACE_PREVIOUS;

    boolean isFlexibleOnly() {
        return compareTo(RELEASE_OLDER) >= 0;
    }

    boolean isCall() {
        return this != TICK && this != INTERRUPT;
    }
}
