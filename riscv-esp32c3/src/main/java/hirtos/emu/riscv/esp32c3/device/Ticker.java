package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.Clock;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;

/** A counter that is computed from the time when read, and whose clock and prescaler can change as it runs. */
final class Ticker implements Stateful {
    private final EventQueue events;
    private Clock clock = new Clock(1);

    /** Zero while it stands still. */
    private long divider;

    private long startTick;
    private long startValue;

    Ticker(EventQueue events) {
        this.events = events;
    }

    long value() {
        return startValue + (divider == 0 ? 0 : (clock.ticksAt(events.now()) - startTick) / divider);
    }

    /** The prescaler runs on undisturbed. */
    void set(long value) {
        startValue += value - value();
    }

    /** A frequency of zero stops it. */
    void run(long hertz, long newDivider) {
        if (hertz == 0 ? divider != 0 : hertz != clock.hertz() || newDivider != divider) {
            startValue = value();
            divider = hertz == 0 ? 0 : newDivider;
            clock = hertz == 0 ? clock : new Clock(hertz);
            startTick = clock.ticksAt(events.now());
        }
    }

    /** When it will have gone on by {@code counts}: now, if that is not positive. */
    long timeAfter(long counts) {
        if (divider == 0) {
            return Time.NEVER;
        }
        if (counts <= 0) {
            return events.now();
        }
        long steps = value() - startValue + counts;
        return steps > Long.MAX_VALUE / 2 / divider ? Time.NEVER : clock.timeOf(startTick + (steps * divider));
    }

    @Override
    public void exchange(State state) {
        clock = state.value(clock);
        divider = state.of(divider);
        startTick = state.of(startTick);
        startValue = state.of(startValue);
    }
}
