package hirtos.emu.arm.device;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.Clock;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;

/** A counter that falls to zero, and takes its reload value one step later. It is computed from the clock when read. */
final class DownCounter implements Stateful {
    /** The reload value of a counter that stays at zero. */
    static final long HALTS = -1;

    /** The divider of a counter that does not count. */
    static final long STOPPED = 0;

    private final Clock clock;
    private final EventQueue events;
    private long value;
    private long reload;
    private long divider;
    private long reloads;

    /** The tick at which {@link #value} held. */
    private long since;

    DownCounter(Clock clock, EventQueue events) {
        this.clock = clock;
        this.events = events;
    }

    long value() {
        long past = steps() - value;
        if (past <= 0) {
            return -past;
        }
        return reload == HALTS ? 0 : reload - ((past - 1) % (reload + 1));
    }

    /** How often it has ever reloaded. */
    long reloads() {
        long past = steps() - value;
        return reloads + (past <= 0 || reload == HALTS ? 0 : 1 + ((past - 1) / (reload + 1)));
    }

    /** Gives it a value, and starts the present step afresh. */
    void set(long newValue) {
        reloads = reloads();
        value = newValue;
        since = now();
    }

    /** Changes how it goes on from its present value; {@code newDivider} is the clock's ticks in a step. */
    void configure(long newReload, long newDivider) {
        long stepStart = newDivider == divider && divider != STOPPED ? since + (steps() * divider) : now();
        set(value());
        since = stepStart;
        reload = newReload;
        divider = newDivider;
    }

    /** When it next comes to zero. */
    long nextZero() {
        long left = value() > 0 ? value() : reload + 1;
        return divider == STOPPED || left == 0 ? Time.NEVER : clock.timeOf(since + ((steps() + left) * divider));
    }

    /** One core may look at an earlier time than that at which another wrote. */
    private long steps() {
        return divider == STOPPED ? 0 : Math.max(0, now() - since) / divider;
    }

    private long now() {
        return clock.ticksAt(events.now());
    }

    @Override
    public void exchange(State state) {
        value = state.of(value);
        reload = state.of(reload);
        divider = state.of(divider);
        reloads = state.of(reloads);
        since = state.of(since);
    }
}
