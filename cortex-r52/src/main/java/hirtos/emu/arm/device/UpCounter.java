package hirtos.emu.arm.device;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.Clock;
import hirtos.emu.core.time.EventQueue;

/** A free-running word that counts a clock's ticks, and that can be set. */
final class UpCounter implements Stateful {
    private final Clock clock;
    private final EventQueue events;
    private int offset;

    UpCounter(long hertz, EventQueue events) {
        this.clock = new Clock(hertz);
        this.events = events;
    }

    int value() {
        return offset + (int) clock.ticksAt(events.now());
    }

    void set(int value) {
        offset += value - value();
    }

    @Override
    public void exchange(State state) {
        offset = state.of(offset);
    }
}
