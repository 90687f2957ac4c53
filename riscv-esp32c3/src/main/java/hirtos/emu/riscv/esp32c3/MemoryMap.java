package hirtos.emu.riscv.esp32c3;

import hirtos.emu.core.image.EspFlash;
import hirtos.emu.core.machine.BoardDevice;
import hirtos.emu.core.memory.Range;
import hirtos.emu.riscv.esp32c3.device.InterruptMatrix;
import hirtos.emu.riscv.esp32c3.rom.Rom;
import java.util.List;

/** Where things are on the ESP32-C3. The flash windows are {@link EspFlash}'s. */
public final class MemoryMap {
    /** SRAM1 from the data bus, which is the fast way to it. */
    public static final Range DRAM = Range.of(0x3FC8_0000, 384 << 10);

    /** The same bytes from the instruction bus. */
    public static final Range IRAM = Range.of(0x4038_0000, 384 << 10);

    public static final Range SRAM0 = Range.of(0x4037_C000, 16 << 10);
    public static final Range RTC_RAM = Range.of(0x5000_0000, 8 << 10);
    public static final Range PERIPHERALS = Range.of(0x6000_0000, 1 << 20);

    static final List<Range> BANKS = List.of(DRAM, Rom.DATA, Rom.CODE, SRAM0, RTC_RAM);

    /** All that instructions can come from, and the holes in between. */
    static final Range INSTRUCTION_BUS = Rom.CODE.span(RTC_RAM);

    /** A gap in which the emulator keeps the flash's contents. The guest finds nothing there. */
    static final Range FLASH_CELLS = Range.of(0x4800_0000, EspFlash.MAX_BYTES);

    /** With their sources at the interrupt matrix. */
    static final List<BoardDevice> DEVICES = List.of(
            BoardDevice.at("uart0", 0x6000_0000, InterruptMatrix.UART0),
            BoardDevice.at("spi1", 0x6000_2000),
            BoardDevice.at("spi0", 0x6000_3000),
            BoardDevice.at("gpio", 0x6000_4000, InterruptMatrix.GPIO),
            new BoardDevice("rtc", Range.of(0x6000_8000, 0x800), List.of(InterruptMatrix.RTC)),
            new BoardDevice("efuse", Range.of(0x6000_8800, 0x800), List.of()),
            BoardDevice.at("io-mux", 0x6000_9000),
            BoardDevice.at("analog", 0x6000_E000),
            BoardDevice.at("uart1", 0x6001_0000, InterruptMatrix.UART0 + 1),
            BoardDevice.at("i2c", 0x6001_3000),
            BoardDevice.at("uhci", 0x6001_4000),
            BoardDevice.at("rmt", 0x6001_6000),
            BoardDevice.at("ledc", 0x6001_9000),
            BoardDevice.at("timg0", 0x6001_F000, InterruptMatrix.TIMG0, InterruptMatrix.TIMG0 + 1),
            BoardDevice.at("timg1", 0x6002_0000, InterruptMatrix.TIMG0 + 2, InterruptMatrix.TIMG0 + 3),
            BoardDevice.at(
                    "systimer",
                    0x6002_3000,
                    InterruptMatrix.SYSTIMER,
                    InterruptMatrix.SYSTIMER + 1,
                    InterruptMatrix.SYSTIMER + 2),
            BoardDevice.at("spi2", 0x6002_4000),
            BoardDevice.at("syscon", 0x6002_6000),
            BoardDevice.at("twai", 0x6002_B000),
            BoardDevice.at("i2s", 0x6002_D000),
            BoardDevice.at("aes", 0x6003_A000),
            BoardDevice.at("sha", 0x6003_B000),
            BoardDevice.at("rsa", 0x6003_C000),
            BoardDevice.at("ds", 0x6003_D000),
            BoardDevice.at("hmac", 0x6003_E000),
            BoardDevice.at("gdma", 0x6003_F000),
            BoardDevice.at("saradc", 0x6004_0000),
            BoardDevice.at("usb", 0x6004_3000, InterruptMatrix.USB),
            BoardDevice.at(
                    "system",
                    0x600C_0000,
                    InterruptMatrix.SOFTWARE,
                    InterruptMatrix.SOFTWARE + 1,
                    InterruptMatrix.SOFTWARE + 2,
                    InterruptMatrix.SOFTWARE + 3),
            BoardDevice.at("sensitive", 0x600C_1000),
            BoardDevice.at("extmem", 0x600C_4000),
            BoardDevice.at("mmu", 0x600C_5000),
            BoardDevice.at("xts-aes", 0x600C_C000),
            BoardDevice.at("assist-debug", 0x600C_E000),
            BoardDevice.at("world", 0x600D_0000));

    static final int INTERRUPT_MATRIX = 0x600C_2000;

    private MemoryMap() {}
}
