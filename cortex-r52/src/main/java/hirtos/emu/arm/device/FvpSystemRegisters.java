package hirtos.emu.arm.device;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.Leds;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.state.State;
import java.util.List;

/** The Versatile Express system registers of the FVP: LEDs, flags, counters, shutdown and reboot. */
public final class FvpSystemRegisters extends Device implements Leds {
    private static final int LEDS = 8;
    private static final int START = 1 << 31;
    private static final int SHUTDOWN = 8;
    private static final int REBOOT = 9;
    private static final int DONE = 1;
    private static final int ERROR = 2;

    private final Machine machine;
    private final List<UpCounter> counters;
    private final Register leds;
    private final Register flags;
    private final Register control;
    private final Register status;

    public FvpSystemRegisters(String name, Machine machine) {
        super(name, machine.warnings());
        this.machine = machine;
        counters = List.of(new UpCounter(100, machine.events()), new UpCounter(24_000_000, machine.events()));
        register(0x04, "SYS_SW").mask(0xFF);
        leds = register(0x08, "SYS_LED").mask((1 << LEDS) - 1);
        register(0x24, "SYS_100HZ").readOnly(counters.get(0)::value).monotonic();
        flags = register(0x30, "SYS_FLAGS").writes(this::setFlags);
        register(0x34, "SYS_FLAGSCLR").writes(bits -> flags.clearBits(bits));
        register(0x5C, "SYS_24MHZ").readOnly(counters.get(1)::value).monotonic();
        register(0xA0, "SYS_CFGDATA");
        control = register(0xA4, "SYS_CFGCTRL").onWrite(this::command);
        status = register(0xA8, "SYS_CFGSTAT").mask(DONE | ERROR);
    }

    @Override
    public int count() {
        return LEDS;
    }

    @Override
    public int lit() {
        return leds.get();
    }

    private void setFlags(int bits) {
        flags.setBits(bits);
    }

    private void command() {
        if (!control.has(START)) {
            return;
        }
        control.clearBits(START);
        status.set(DONE);
        int function = (control.get() >> 20) & 0x3F;
        switch (function) {
            case SHUTDOWN -> machine.exit(0);
            case REBOOT -> machine.requestReset();
            default -> {
                notModelled("configuration function " + function);
                status.set(DONE | ERROR);
            }
        }
    }

    @Override
    public void reset() {
        super.reset();
        counters.forEach(counter -> counter.set(0));
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        counters.forEach(counter -> counter.exchange(state));
    }
}
