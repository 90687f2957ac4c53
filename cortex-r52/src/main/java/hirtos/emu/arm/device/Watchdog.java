package hirtos.emu.arm.device;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.state.State;
import hirtos.emu.core.time.Clock;
import hirtos.emu.core.time.EventQueue;
import java.util.function.IntConsumer;

/**
 * The APB watchdog of the Cortex-M System Design Kit (DDI 0479). It interrupts when its count runs out, and resets the
 * board if that happens again before the interrupt is cleared.
 */
public final class Watchdog extends Device {
    private static final int INTERRUPT_ENABLE = 1;
    private static final int RESET_ENABLE = 2;
    private static final int KEY = 0x1ACC_E551;

    private final Machine machine;
    private final InterruptLine line;
    private final DownCounter counter;
    private final EventQueue.Event zero;
    private final Register load;
    private final Register control;
    private final Register raw;
    private final Register lock;
    private boolean expired;

    public Watchdog(String name, Machine machine, Clock clock, InterruptLine line) {
        super(name, machine.warnings());
        this.machine = machine;
        this.line = line;
        counter = new DownCounter(clock, machine.events());
        zero = machine.events().event(this::ranOut);
        load = register(0x00, "LOAD").resetsTo(-1).writes(unlessLocked(this::setLoad));
        register(0x04, "VALUE").readOnly(() -> (int) counter.value());
        control = register(0x08, "CONTROL").mask(3).writes(unlessLocked(this::configure));
        register(0x0C, "INTCLR").writes(unlessLocked(any -> feed()));
        raw = register(0x10, "RIS").mask(0);
        register(0x14, "MIS").readOnly(() -> raw.get() & control.get());
        lock = register(0xC00, "LOCK").writes(this::setLock);
        identification(0xFD0, Cmsdk.identity(0x24));
    }

    private IntConsumer unlessLocked(IntConsumer write) {
        return value -> {
            if (!lock.has(1)) {
                write.accept(value);
                update();
            }
        };
    }

    private void setLock(int value) {
        lock.set(value == KEY ? 0 : 1);
    }

    private void setLoad(int value) {
        load.set(value);
        reload();
    }

    private void configure(int bits) {
        if ((bits & ~control.get() & INTERRUPT_ENABLE) != 0) {
            reload();
        }
        control.set(bits);
    }

    private void feed() {
        raw.set(0);
        expired = false;
        reload();
    }

    private void reload() {
        counter.set(Integer.toUnsignedLong(load.get()));
    }

    private void ranOut() {
        expired = raw.has(1);
        raw.set(1);
        update();
    }

    private void update() {
        boolean counts = control.has(INTERRUPT_ENABLE) && !expired;
        counter.configure(Integer.toUnsignedLong(load.get()), counts ? 1 : DownCounter.STOPPED);
        zero.at(counter.nextZero());
        line.set(raw.has(control.get()));
        if (expired && control.has(RESET_ENABLE)) {
            machine.warnings().once(name() + " was not fed, and reset the board");
            machine.requestReset(this);
        }
    }

    @Override
    public void reset() {
        super.reset();
        feed();
        update();
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        counter.exchange(state);
        expired = state.of(expired);
    }
}
