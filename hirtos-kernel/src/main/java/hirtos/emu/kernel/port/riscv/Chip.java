package hirtos.emu.kernel.port.riscv;

import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Range;
import hirtos.emu.kernel.port.InterruptDriver;
import hirtos.emu.kernel.port.Peripherals;
import hirtos.emu.riscv.ClicHart;
import hirtos.emu.riscv.Hart;
import hirtos.emu.riscv.esp32c3.Esp32c3Board;
import hirtos.emu.riscv.esp32c3.MemoryMap;
import hirtos.emu.riscv.esp32c3.device.InterruptMatrix;
import hirtos.emu.riscv.virt.VirtBoard;
import org.jspecify.annotations.Nullable;

/**
 * All that differs between the RISC-V boards.
 *
 * @param mirroredRam both views of the RAM that holds the image, the data bus's first, if it has two; or else empty
 */
record Chip(Peripherals peripherals, InterruptDriver interrupts, boolean hasMprv, Range mirroredRam) {
    /** Gives null if the hart is not on a board of that name. */
    static @Nullable Chip of(String board, Machine machine, Hart hart) {
        if (board.equals(VirtBoard.NAME) && hart instanceof ClicHart withClic) {
            return new Chip(
                    new VirtPeripherals(machine.bus(), hart),
                    new ClicDriver(withClic),
                    /* hasMprv= */ true,
                    Range.EMPTY);
        } else if (board.equals(Esp32c3Board.NAME)
                && machine.part(InterruptMatrix.class).isPresent()) {
            return new Chip(
                    new Esp32c3Peripherals(machine),
                    new MatrixDriver(machine),
                    /* hasMprv= */ false,
                    MemoryMap.DRAM.span(MemoryMap.IRAM));
        }
        return null;
    }
}
