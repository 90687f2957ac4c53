package hirtos.emu.arm.device;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.device.Warnings;
import hirtos.emu.core.state.State;

/** The AN536's serial communication controller: its identity, and the oscillators' settings, which change nothing. */
public final class Scc extends Device {
    private static final int[] OSCILLATORS = {
        24_000_000, 50_000_000, 50_000_000, 50_000_000, 24_576_000, 23_750_000, 100_000_000
    };
    private static final int START = 1 << 31;
    private static final int WRITE = 1 << 30;
    private static final int OSCILLATOR_FUNCTION = 1;
    private static final int DONE = 1;
    private static final int ERROR = 2;

    private final int[] oscillators = OSCILLATORS.clone();
    private final Register returned;
    private final Register sent;
    private final Register control;
    private final Register status;

    public Scc(String name, Warnings warnings) {
        super(name, warnings);
        for (int n : new int[] {0, 1, 2, 5, 6, 7}) {
            register(4 * n, "CFG" + n).onWrite(() -> notModelled("what CFG" + n + " controls"));
        }
        register(0x10, "CFG4").readOnly(() -> 2);
        returned = register(0xA0, "CFGDATA_RTN").mask(0);
        sent = register(0xA4, "CFGDATA_OUT");
        control =
                register(0xA8, "CFGCTRL").mask(0xC3F0_0FFF).resetsTo(0x10_0000).onWrite(this::command);
        status = register(0xAC, "CFGSTAT").mask(0);
        register(0x100, "DLL").mask(0xFF00_0000).resetsTo(0xFFFF_0001);
        register(0xFF8, "AID").readOnly(() -> 0x0020_0008);
        register(0xFFC, "ID").readOnly(() -> 0x4105_5360);
    }

    private void command() {
        status.set(control.has(START) ? transfer((control.get() >> 20) & 0x3F, control.get() & 0xFFF) : 0);
        control.clearBits(START);
    }

    private int transfer(int function, int device) {
        if (function != OSCILLATOR_FUNCTION || device >= oscillators.length) {
            notModelled("function " + function + " of device " + device);
            return DONE | ERROR;
        }
        if (control.has(WRITE)) {
            notModelled("the effect of setting an oscillator");
            oscillators[device] = sent.get();
        } else {
            returned.set(oscillators[device]);
        }
        return DONE;
    }

    @Override
    public void reset() {
        super.reset();
        System.arraycopy(OSCILLATORS, 0, oscillators, 0, oscillators.length);
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        state.each(oscillators);
    }
}
