package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.device.Warnings;

/** IO_MUX: each pad's input buffer and pull resistors. Whatever function is selected, the pad is {@link Gpio}'s. */
final class IoMux extends Device {
    static final int PULL_DOWN = 1 << 7;
    static final int PULL_UP = 1 << 8;
    static final int INPUT = 1 << 9;

    final Register[] pads = new Register[Gpio.PINS];

    private final Runnable onChange;

    IoMux(Warnings warnings, Runnable onChange) {
        super("io-mux", warnings);
        this.onChange = onChange;
        register(0, "PIN_CTRL").resetsTo(0x7FF);
        for (int pin = 0; pin < Gpio.PINS; pin++) {
            pads[pin] = register(4 + (4 * pin), "GPIO" + pin)
                    .mask(0xFFFF)
                    .resetsTo(0xB00)
                    .onWrite(onChange);
        }
    }

    @Override
    public void reset() {
        super.reset();
        onChange.run();
    }
}
