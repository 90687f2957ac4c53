package hirtos.emu.kernel.port;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;

/** The tick, made from a timer's alarm. Each is worked out from the start, so no error adds up. */
final class Ticker implements Stateful {
    private static final long MICROS_PER_SECOND = 1_000_000;

    private final Peripherals timer;
    private long origin;
    private int periodMicros;
    private long ticks;

    Ticker(Peripherals timer) {
        this.timer = timer;
    }

    void start(int period) {
        periodMicros = period;
        origin = timer.counter();
        advance(0);
    }

    /** Counts ticks, and sets the alarm for the next. */
    void advance(long count) {
        ticks += count;
        long micros = (ticks + 1) * periodMicros;
        long fraction = ((micros % MICROS_PER_SECOND) * timer.hertz()) + MICROS_PER_SECOND - 1;
        timer.setAlarm(origin + ((micros / MICROS_PER_SECOND) * timer.hertz()) + (fraction / MICROS_PER_SECOND));
    }

    /** Counts the ticks that fell due while the alarm was off, and says how many they were. */
    long catchUp() {
        long missed = Math.max(0, (micros(timer.counter() - origin) / periodMicros) - ticks);
        advance(missed);
        return missed;
    }

    /** Whether each tick comes exactly that many cycles after the last, with no rounding to counts or to cycles. */
    boolean isExactly(long cycles, long coreHertz) {
        return (periodMicros * timer.hertz()) % MICROS_PER_SECOND == 0
                && (periodMicros * coreHertz) % MICROS_PER_SECOND == 0
                && (periodMicros * coreHertz) / MICROS_PER_SECOND == cycles;
    }

    long micros(long counts) {
        long hertz = timer.hertz();
        return ((counts / hertz) * MICROS_PER_SECOND) + (((counts % hertz) * MICROS_PER_SECOND) / hertz);
    }

    @Override
    public void exchange(State state) {
        origin = state.of(origin);
        periodMicros = state.of(periodMicros);
        ticks = state.of(ticks);
    }
}
