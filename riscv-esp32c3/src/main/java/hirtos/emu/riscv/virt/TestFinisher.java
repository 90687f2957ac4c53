package hirtos.emu.riscv.virt;

import hirtos.emu.core.Hex;
import hirtos.emu.core.device.Device;
import hirtos.emu.core.machine.Machine;

/** SiFive's test device, through which firmware ends the run or resets the board. */
final class TestFinisher extends Device {
    private static final int FAIL = 0x3333;
    private static final int PASS = 0x5555;
    private static final int RESET = 0x7777;

    TestFinisher(Machine machine) {
        super("finisher", machine.warnings());
        register(0, "command").writes(value -> {
            switch (value & 0xFFFF) {
                case PASS -> machine.exit(0);
                case FAIL -> machine.exit(value >>> 16);
                case RESET -> machine.requestReset();
                default -> notModelled("command " + Hex.of(value & 0xFFFF));
            }
        });
    }
}
