package hirtos.emu.core.time;

import java.util.Objects;

/** A frequency, and exact conversions between its ticks and simulated time. Tick 0 falls at time 0, unless the frequency has changed. */
public final class Clock {
    private final long hertz;

    // The period is picos / ticks, in lowest terms.
    private final long picos;
    private final long ticks;
    private final long lastTick;

    // The tick at which this frequency took over, and its time.
    private final long firstTick;
    private final long firstTime;

    public Clock(long hertz) {
        this(hertz, 0, 0);
    }

    private Clock(long hertz, long firstTick, long firstTime) {
        this.firstTick = firstTick;
        this.firstTime = firstTime;
        long divisor = greatestCommonDivisor(Time.SECOND, hertz);
        this.hertz = hertz;
        this.picos = Time.SECOND / divisor;
        this.ticks = hertz / divisor;
        if (Math.multiplyHigh(picos, 2 * ticks) != 0) {
            throw new IllegalArgumentException(hertz + " Hz has no period that can be held exactly");
        }
        this.lastTick = ticksAt(Time.HORIZON);
    }

    /** A clock that goes on from this one's {@code tick} at another frequency. It knows nothing of earlier times. */
    public Clock changedTo(long newHertz, long tick) {
        return new Clock(newHertz, tick, Math.min(timeOf(tick), Time.HORIZON));
    }

    public long hertz() {
        return hertz;
    }

    /** How many ticks have passed at {@code time}. */
    public long ticksAt(long time) {
        long since = Math.max(0, time - firstTime);
        return firstTick + (ticks == 1 ? since / picos : since / picos * ticks + since % picos * ticks / picos);
    }

    /** The first instant at which {@code count} ticks (unsigned) have passed, or {@link Time#NEVER}. */
    public long timeOf(long count) {
        if (count < 0 || count > lastTick) {
            return Time.NEVER;
        }
        long since = Math.max(0, count - firstTick);
        return firstTime
                + (ticks == 1 ? since * picos : since / ticks * picos + (since % ticks * picos + ticks - 1) / ticks);
    }

    /** The first tick that falls at or after {@code time}. */
    public long firstTickFrom(long time) {
        return time <= firstTime ? firstTick : ticksAt(time - 1) + 1;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Clock that
                && hertz == that.hertz
                && firstTick == that.firstTick
                && firstTime == that.firstTime;
    }

    @Override
    public int hashCode() {
        return Objects.hash(hertz, firstTick, firstTime);
    }

    @Override
    public String toString() {
        return hertz + " Hz from tick " + firstTick;
    }

    private static long greatestCommonDivisor(long a, long b) {
        return b == 0 ? a : greatestCommonDivisor(b, a % b);
    }
}
