package hirtos.emu.arm.cpu;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.Clock;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;
import java.util.ArrayList;
import java.util.List;

/** The count that all generic timers share. It runs from time 0, unless the board stops or sets it. */
public final class SystemCounter implements Stateful {
    private final Clock clock;
    private final EventQueue events;
    private final List<Runnable> listeners = new ArrayList<>();
    private boolean running = true;
    private long offset;

    SystemCounter(Clock clock, EventQueue events) {
        this.clock = clock;
        this.events = events;
    }

    public long hertz() {
        return clock.hertz();
    }

    public boolean isRunning() {
        return running;
    }

    public long count() {
        return offset + ticks();
    }

    public void set(long count, boolean run) {
        running = run;
        offset = count - ticks();
        listeners.forEach(Runnable::run);
    }

    /** When the count will have gone up by {@code more}, which is unsigned. */
    long timeAfter(long more) {
        return running && more >= 0 ? clock.timeOf(ticks() + more) : Time.NEVER;
    }

    void onChange(Runnable listener) {
        listeners.add(listener);
    }

    private long ticks() {
        return running ? clock.ticksAt(events.now()) : 0;
    }

    @Override
    public void exchange(State state) {
        running = state.of(running);
        offset = state.of(offset);
    }
}
