package hirtos.emu.kernel;

import hirtos.emu.core.state.State;

/** What firmware may change as it runs: the tick until the scheduler starts, and the extensions that are on. */
final class Settings {
    /** Each relaxes one of the kernel's rules. The bits are those of {@code hirtos_extensions.h}. */
    enum Extension {
        DELETABLE_THREADS(1),
        SHARED_STACKS(2),
        WIDE_PRIORITIES(4),
        COOPERATIVE(8),
        ROTATING(16),
        CONTAIN_ONLY_OVERFLOWS(32),
        SLICES_STAY_SPENT(64);

        static final int ALL = (1 << values().length) - 1;

        final int bit;

        Extension(int bit) {
            this.bit = bit;
        }
    }

    /** No time-out is longer, so that a due tick cannot overflow. */
    static final long MOST_TICKS = Long.MAX_VALUE / 4;

    int tickMicros;
    int extensions;

    Settings(Configuration configuration) {
        tickMicros = configuration.tickMicros();
    }

    boolean has(Extension extension) {
        return (extensions & extension.bit) != 0;
    }

    int highestPriority() {
        return has(Extension.WIDE_PRIORITIES) ? KernelThread.HIGHEST_WIDE_PRIORITY : KernelThread.HIGHEST_PRIORITY;
    }

    /** Rounds an unsigned time up to whole ticks. */
    long ticks(long micros) {
        if (micros == 0) {
            return 0;
        }
        // Long.divideUnsigned is slow, and only times beyond 292,000 years need it.
        return 1 + (micros > 0 ? (micros - 1) / tickMicros : Long.divideUnsigned(micros - 1, tickMicros));
    }

    void exchange(State state) {
        tickMicros = state.of(tickMicros);
        extensions = state.of(extensions);
    }
}
