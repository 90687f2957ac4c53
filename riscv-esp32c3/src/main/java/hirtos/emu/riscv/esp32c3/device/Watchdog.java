package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.EventQueue;
import java.util.function.IntConsumer;
import java.util.function.IntToLongFunction;

/** The four stages that a watchdog goes round until it is fed. */
final class Watchdog implements Stateful {
    static final int KEY = 0x50D8_3AA1;
    static final int ENABLE = 1 << 31;
    static final int STAGES = 4;

    private final Ticker count;
    private final EventQueue.Event expiry;
    private final IntToLongFunction timeoutOf;
    private int stage;

    /** {@code onExpiry} is given the stage that has run out. */
    Watchdog(EventQueue events, IntToLongFunction timeoutOf, IntConsumer onExpiry) {
        this.count = new Ticker(events);
        this.timeoutOf = timeoutOf;
        this.expiry = events.event(() -> {
            int expired = stage;
            begin((stage + 1) % STAGES);
            onExpiry.accept(expired);
        });
    }

    /** A watchdog that is switched off starts again from its first stage. */
    void run(boolean enabled, long hertz, long divider) {
        count.run(enabled ? hertz : 0, divider);
        if (enabled) {
            schedule();
        } else {
            feed();
        }
    }

    void feed() {
        begin(0);
    }

    private void begin(int newStage) {
        stage = newStage;
        count.set(0);
        schedule();
    }

    private void schedule() {
        expiry.at(count.timeAfter(Math.max(1, timeoutOf.applyAsLong(stage)) - count.value()));
    }

    @Override
    public void exchange(State state) {
        count.exchange(state);
        stage = state.of(stage);
    }
}
