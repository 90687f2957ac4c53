package hirtos.emu.kernel;

import hirtos.emu.kernel.KernelThread.Phase;
import org.jspecify.annotations.Nullable;

/**
 * All that decides what a searched kernel can do next, with times made relative and counters left out, so that the
 * search ends. It is a character for each value, to be small and quick to compare. Threads count from 0.
 */
@SuppressWarnings("EnumOrdinal") // Only as an index.
record Situation(String values) {
    static final int NONE = 15;

    enum OfCore {
        /** A thread, or {@link #NONE} for idle. */
        CURRENT,
        IN_HANDLER,
        INTERRUPTS_ON,
        SPOKE,
        MAY_WAKE_EARLY
    }

    enum OfThread {
        PHASE,
        PRIORITY,
        SLICE_LEFT,
        /** Its atomic level, or that it is in a critical section. */
        LEVEL,
        PREEMPTION_LOCKS,
        SUSPENDED,
        DOZING,
        NEWEST_MUTEX,
        OLDER_MUTEX,
        AWAITED_MUTEX,
        LENT_MUTEX,
        PLACE_IN_QUEUE,
        TICKS_TO_TIME_OUT,
        PLACE_IN_SPOKE,
        /** The rest are the model's own. */
        TICKS_ASKED_FOR,
        OWED_A_SIGNAL,
        PLACE_IN_LOOP
    }

    private static final int CORE_VALUES = OfCore.values().length;
    private static final int THREAD_VALUES = OfThread.values().length;

    int get(OfCore value) {
        return values.charAt(value.ordinal());
    }

    int get(int thread, OfThread value) {
        return values.charAt(CORE_VALUES + (thread * THREAD_VALUES) + value.ordinal());
    }

    boolean is(int thread, Phase phase) {
        return get(thread, OfThread.PHASE) == phase.ordinal();
    }

    boolean isInSection(int thread) {
        return get(thread, OfThread.LEVEL) + get(thread, OfThread.PREEMPTION_LOCKS) > 0;
    }

    /** The thread that makes the next call, or {@link #NONE} for idle or a handler. */
    int caller() {
        return get(OfCore.IN_HANDLER) == 0 ? get(OfCore.CURRENT) : NONE;
    }

    /** Collects the values in the order of the two enums. */
    static final class Builder {
        private final StringBuilder values = new StringBuilder(CORE_VALUES + (Bound.THREADS * THREAD_VALUES));

        Builder add(long value) {
            values.append((char) value);
            return this;
        }

        Builder add(boolean value) {
            return add(value ? 1 : 0);
        }

        Builder add(Phase phase) {
            return add(phase.ordinal());
        }

        Builder add(@Nullable Mutex mutex) {
            return add(mutex == null ? NONE : mutex.id);
        }

        Situation build() {
            return new Situation(values.toString());
        }
    }
}
