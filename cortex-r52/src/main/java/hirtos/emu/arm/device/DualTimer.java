package hirtos.emu.arm.device;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.state.State;
import hirtos.emu.core.time.Clock;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;
import java.util.List;

/** The APB dual-input timer of the Cortex-M System Design Kit (DDI 0479). */
public final class DualTimer extends Device {
    private static final int ONE_SHOT = 1;
    private static final int WIDE = 1 << 1;
    private static final int INTERRUPT_ENABLE = 1 << 5;
    private static final int PERIODIC = 1 << 6;
    private static final int ENABLE = 1 << 7;

    private final List<Timer> timers;
    private final InterruptLine combined;

    /** {@code lines} are the first timer's, the second's, and the one for both. */
    public DualTimer(String name, Machine machine, Clock clock, List<InterruptLine> lines) {
        super(name, machine.warnings());
        timers = List.of(
                new Timer(1, clock, machine.events(), lines.get(0)),
                new Timer(2, clock, machine.events(), lines.get(1)));
        combined = lines.get(2);
        identification(0xFD0, Cmsdk.identity(0x23));
    }

    @Override
    public void reset() {
        super.reset();
        timers.forEach(Timer::reset);
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        timers.forEach(timer -> timer.counter.exchange(state));
    }

    private final class Timer {
        private final DownCounter counter;
        private final InterruptLine line;
        private final EventQueue.Event zero;
        private final Register load;
        private final Register control;
        private final Register raw;

        /** It keeps the upper half of the count, which stands still in 16-bit mode. */
        private final Register value;

        Timer(int number, Clock clock, EventQueue events, InterruptLine line) {
            int base = 0x20 * (number - 1);
            String name = "TIMER" + number;
            this.line = line;
            counter = new DownCounter(clock, events);
            zero = events.event(() -> setRaw(1));
            load = register(base, name + "LOAD").onWrite(this::loaded);
            value = register(base + 0x04, name + "VALUE").readOnly(this::count);
            control = register(base + 0x08, name + "CONTROL")
                    .mask(0xEF)
                    .resetsTo(INTERRUPT_ENABLE)
                    .writes(this::configure);
            register(base + 0x0C, name + "INTCLR").writes(any -> setRaw(0));
            raw = register(base + 0x10, name + "RIS").mask(0);
            register(base + 0x14, name + "MIS").readOnly(() -> isInterrupting() ? 1 : 0);
            register(base + 0x18, name + "BGLOAD").reads(load::get).writes(this::loadInBackground);
        }

        private long counting() {
            return control.has(WIDE) ? 0xFFFF_FFFFL : 0xFFFF;
        }

        private int count() {
            return (int) ((value.get() & ~counting()) | counter.value());
        }

        private void setCount(int count) {
            value.set(count);
            counter.set(count & counting());
        }

        private void loaded() {
            setCount(load.get());
            if (counter.value() == 0 && control.has(ENABLE)) {
                raw.set(1);
            }
            update();
        }

        private void loadInBackground(int next) {
            load.set(next);
            update();
        }

        private void configure(int bits) {
            int count = count();
            boolean resized = control.has(WIDE) != ((bits & WIDE) != 0);
            control.set(bits);
            if (resized) {
                setCount(count);
            }
            update();
        }

        private void setRaw(int status) {
            raw.set(status);
            update();
        }

        private boolean isInterrupting() {
            return raw.has(1) && control.has(INTERRUPT_ENABLE);
        }

        private void update() {
            long reload = control.has(PERIODIC) ? load.get() & counting() : counting();
            long divider = 1L << (4 * Math.min((control.get() >> 2) & 3, 2));
            counter.configure(
                    control.has(ONE_SHOT) ? DownCounter.HALTS : reload,
                    control.has(ENABLE) ? divider : DownCounter.STOPPED);
            zero.at(raw.has(1) ? Time.NEVER : counter.nextZero());
            line.set(isInterrupting());
            combined.set(timers.get(0).isInterrupting() || timers.get(1).isInterrupting());
        }

        void reset() {
            setCount(-1);
            update();
        }
    }
}
