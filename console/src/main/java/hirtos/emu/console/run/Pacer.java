package hirtos.emu.console.run;

import hirtos.emu.core.time.Time;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/** Keeps simulated time from running ahead of the wall clock. */
public final class Pacer {
    /** A run that is further behind than this, after a wait for input say, does not race to catch up. */
    static final long MAX_LAG_NANOS = 250_000_000;

    private final LongSupplier wallNanos;
    private final LongConsumer sleepNanos;

    /** The wall-clock instant of simulated time zero. */
    private long origin;

    Pacer(LongSupplier wallNanos, LongConsumer sleepNanos) {
        this.wallNanos = wallNanos;
        this.sleepNanos = sleepNanos;
        this.origin = wallNanos.getAsLong();
    }

    /** Paces, by the host's clock, a run that has reached {@code simulatedTime}. */
    public static Pacer from(long simulatedTime) {
        Pacer pacer = new Pacer(System::nanoTime, LockSupport::parkNanos);
        pacer.origin -= simulatedTime / Time.NANOSECOND;
        return pacer;
    }

    public void waitUntil(long simulatedTime) {
        long lead = lead(simulatedTime);
        if (lead < -MAX_LAG_NANOS) {
            origin += -lead - MAX_LAG_NANOS;
        }
        for (; lead > 0; lead = lead(simulatedTime)) {
            sleepNanos.accept(lead);
        }
    }

    private long lead(long simulatedTime) {
        return origin + simulatedTime / Time.NANOSECOND - wallNanos.getAsLong();
    }
}
