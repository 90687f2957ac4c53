package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.device.Register;

/** The fuses of a chip of revision 0.4 on which nothing is burnt but that and the MAC address 02:00:00:00:00:01. */
public final class Efuse extends Block {
    private static final int FIRST = 0x2C;
    private static final int END = 0x17C;
    private static final int PROGRAM = 2;

    public Efuse(Wiring wiring) {
        super("efuse", "efuse", wiring);
        register(FIRST, "RD").array((END - FIRST) / 4, Register.Words.readOnly(index -> fuses(FIRST + (4 * index))));
        trigger("CMD", PROGRAM, () -> notModelled("burning fuses"));
    }

    private static int fuses(int offset) {
        return switch (offset) {
            case 0x44 -> 0x0000_0001;
            case 0x48 -> 0x0000_0200;
            case 0x50 -> 4 << 18;
            // The version of the block of calibration values.
            case 0x6C -> 1;
            default -> 0;
        };
    }
}
