package hirtos.emu.riscv.esp32c3;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.image.EspFlash;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Processor;
import hirtos.emu.core.machine.Board;
import hirtos.emu.core.machine.BoardDevice;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.Speeds;
import hirtos.emu.core.memory.Range;
import hirtos.emu.riscv.esp32c3.device.SystemControl;
import java.util.List;

/**
 * Espressif's ESP32-C3, with a 40 MHz crystal and SPI flash. A machine's {@code InterruptMatrix}, {@code SystemTimer},
 * {@code SystemControl} and {@code Gpio} are found with {@link Machine#part}.
 */
public final class Esp32c3Board implements Board {
    public static final String NAME = "esp32c3";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String description() {
        return "1 RV32IMC hart at 160 MHz: the real chip's memory map, flash cache, interrupt matrix, timers and ROM";
    }

    @Override
    public Processor processor() {
        return Processor.RISCV;
    }

    @Override
    public int maxCores() {
        return 1;
    }

    @Override
    public List<Range> memory() {
        return List.of(
                EspFlash.DATA_WINDOW,
                MemoryMap.DRAM,
                MemoryMap.SRAM0.span(MemoryMap.IRAM),
                EspFlash.CODE_WINDOW,
                MemoryMap.RTC_RAM);
    }

    /** A raw image goes where code can run. */
    @Override
    public Image place(Image image) {
        return image.entry().isPresent() ? image : image.at((int) MemoryMap.IRAM.start());
    }

    @Override
    public List<BoardDevice> devices() {
        return MemoryMap.DEVICES;
    }

    @Override
    public List<Speeds.Wait> waits() {
        return List.of(Speeds.Wait.PERIPHERAL, Speeds.Wait.FLASH);
    }

    @Override
    public Machine assemble(Image image, Options options, Host host) {
        long hertz = options.speeds().hertz().orElse(SystemControl.FULL_SPEED);
        if (hertz != SystemControl.FULL_SPEED && 2 * hertz != SystemControl.FULL_SPEED) {
            throw new BadInputException(NAME + " starts at 80MHz or 160MHz; only its firmware can set another clock");
        }
        Machine machine = new Machine(MemoryMap.BANKS, image, options, host);
        machine.bootWith(new Chip(machine)::start);
        return machine;
    }
}
