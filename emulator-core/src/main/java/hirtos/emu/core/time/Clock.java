package hirtos.emu.core.time;

/** A frequency, and exact conversions between its ticks and simulated time. Tick 0 falls at time 0. */
public final class Clock {
    private final long hertz;

    // The period is picos / ticks, in lowest terms.
    private final long picos;
    private final long ticks;
    private final long lastTick;

    public Clock(long hertz) {
        long divisor = greatestCommonDivisor(Time.SECOND, hertz);
        this.hertz = hertz;
        this.picos = Time.SECOND / divisor;
        this.ticks = hertz / divisor;
        if (Math.multiplyHigh(picos, 2 * ticks) != 0) {
            throw new IllegalArgumentException(hertz + " Hz has no period that can be held exactly");
        }
        this.lastTick = ticksAt(Time.HORIZON);
    }

    public long hertz() {
        return hertz;
    }

    /** How many ticks have passed at {@code time}. */
    public long ticksAt(long time) {
        return ticks == 1 ? time / picos : time / picos * ticks + time % picos * ticks / picos;
    }

    /** The first instant at which {@code count} ticks (unsigned) have passed, or {@link Time#NEVER}. */
    public long timeOf(long count) {
        if (count < 0 || count > lastTick) {
            return Time.NEVER;
        }
        return ticks == 1 ? count * picos : count / ticks * picos + (count % ticks * picos + ticks - 1) / ticks;
    }

    /** The first tick that falls at or after {@code time}. */
    public long firstTickFrom(long time) {
        return time <= 0 ? 0 : ticksAt(time - 1) + 1;
    }

    private static long greatestCommonDivisor(long a, long b) {
        return b == 0 ? a : greatestCommonDivisor(b, a % b);
    }
}
