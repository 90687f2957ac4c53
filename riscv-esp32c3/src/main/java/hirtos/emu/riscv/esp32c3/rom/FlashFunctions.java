package hirtos.emu.riscv.esp32c3.rom;

import hirtos.emu.core.image.EspFlash;
import hirtos.emu.core.memory.Alias;
import hirtos.emu.core.memory.GuestMemory;
import hirtos.emu.core.memory.Range;
import hirtos.emu.riscv.esp32c3.device.Flash;
import hirtos.emu.riscv.esp32c3.device.FlashCache;
import hirtos.emu.riscv.esp32c3.device.FlashMmu;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** Reading, writing and erasing the flash, and setting up its cache and MMU. */
final class FlashFunctions {
    private static final int EXTMEM = 0x600C_4000;
    private static final int MMU = 0x600C_5000;
    private static final int OK = 0;
    private static final int FAILED = 1;

    /** The pointer {@code rom_spiflash_legacy_data}, and where we keep the description of the chip that it leads to. */
    private static final int CHIP_POINTER = 0x3FCD_FFF0;

    private static final int CHIP = 0x3FCD_F5C0;

    /** The split of the MMU between code and constants, in bytes of entries. */
    private static final int CODE_ENTRIES = CHIP + 0x40;

    private static final int ALL_ENTRIES = CHIP + 0x44;

    // Typical times of the chip, in nanoseconds.
    private static final long READ_BYTE = 50;
    private static final long PROGRAM_BYTE = 2_500;
    private static final long ERASE_SECTOR = 45_000_000;
    private static final long ERASE_BLOCK = 150_000_000;

    private FlashFunctions() {}

    static void start(GuestMemory memory, Flash flash) {
        memory.writeWord(CHIP_POINTER, CHIP);
        int[] fields = {flash.jedecId(), flash.size(), Flash.BLOCK, Flash.SECTOR, 256, 0xFFFF};
        for (int i = 0; i < fields.length; i++) {
            memory.writeWord(CHIP + (4 * i), fields[i]);
        }
    }

    static void declare(Library rom, Flash flash) {
        rom.function(
                "esp_rom_spiflash_read",
                100,
                c -> transfer(c, flash, READ_BYTE, i -> c.put(c.arg(1) + i, flash.read(c.arg(0) + i))));
        rom.function(
                "esp_rom_spiflash_write",
                100,
                c -> transfer(c, flash, PROGRAM_BYTE, i -> flash.program(c.arg(0) + i, c.at(c.arg(1) + i))));
        rom.function(
                "esp_rom_spiflash_erase_sector", 100, c -> erase(c, flash, c.unsigned(0) * Flash.SECTOR, Flash.SECTOR));
        rom.function(
                "esp_rom_spiflash_erase_block", 100, c -> erase(c, flash, c.unsigned(0) * Flash.BLOCK, Flash.BLOCK));
        rom.function("esp_rom_spiflash_erase_chip", 100, c -> erase(c, flash, 0, flash.size()));
        rom.function(
                "SPIEraseArea",
                100,
                c -> c.arg(0) % Flash.SECTOR != 0 ? FAILED : erase(c, flash, c.unsigned(0), c.unsigned(1)));
        rom.function("spi_flash_get_chip_size", 4, c -> c.word(CHIP + 4));
        rom.function("esp_rom_spiflash_config_param", 4, c -> {
            IntStream.range(0, 6).forEach(i -> c.setWord(CHIP + (4 * i), c.arg(i)));
            return OK;
        });
        // The chip is always attached, idle and unprotected, and runs at one speed.
        rom.function(
                "esp_rom_spiflash_wait_idle esp_rom_spiflash_unlock esp_rom_spiflash_attach"
                        + " esp_rom_spiflash_config_clk esp_rom_spiflash_config_readmode",
                100,
                c -> OK);
        declareCache(rom);
    }

    private static void declareCache(Library rom) {
        rom.function("Cache_Get_ICache_Line_Size", 2, c -> FlashCache.LINE);
        rom.function(
                "Cache_Invalidate_ICache_All Cache_Invalidate_ICache_Items Cache_Invalidate_Addr",
                100,
                FlashFunctions::invalidate);
        // What they give and take is whether lines were being loaded ahead, which they never are.
        rom.function("Cache_Disable_ICache", 20, c -> invalidate(c) + enableCache(c, 0));
        rom.function("Cache_Suspend_ICache", 20, c -> enableCache(c, 0));
        rom.function("Cache_Enable_ICache Cache_Resume_ICache", 20, c -> enableCache(c, 1));
        rom.procedure(
                "Cache_MMU_Init",
                200,
                c -> IntStream.range(0, FlashMmu.ENTRIES).forEach(i -> c.setWord(MMU + (4 * i), FlashMmu.INVALID)));
        rom.function("Cache_Ibus_MMU_Set", 40, c -> map(c, EspFlash.CODE_WINDOW));
        rom.function("Cache_Dbus_MMU_Set", 40, c -> map(c, EspFlash.DATA_WINDOW));
        rom.function("Cache_Set_IDROM_MMU_Size", 8, c -> {
            c.setWord(CODE_ENTRIES, c.arg(0));
            c.setWord(ALL_ENTRIES, c.arg(0) + c.arg(1));
            return OK;
        });
        rom.function("Cache_Get_IROM_MMU_End", 2, c -> c.word(CODE_ENTRIES));
        rom.function("Cache_Get_DROM_MMU_End", 2, c -> c.word(ALL_ENTRIES));
    }

    /** The arguments are the offset in flash, the buffer and the length. */
    private static int transfer(Call call, Flash flash, long nanosEach, IntConsumer moveByte) {
        if (call.unsigned(0) + call.unsigned(2) > flash.size()) {
            return FAILED;
        }
        IntStream.range(0, call.arg(2)).forEach(moveByte);
        spend(call, nanosEach * call.arg(2));
        return OK;
    }

    private static int erase(Call call, Flash flash, long start, long bytes) {
        if (start + bytes > flash.size()) {
            return FAILED;
        }
        long at = start;
        while (at < start + bytes) {
            int unit = at % Flash.BLOCK == 0 && start + bytes - at >= Flash.BLOCK ? Flash.BLOCK : Flash.SECTOR;
            flash.erase((int) at, unit);
            spend(call, unit == Flash.BLOCK ? ERASE_BLOCK : ERASE_SECTOR);
            at += unit;
        }
        return OK;
    }

    private static void spend(Call call, long nanos) {
        call.hart.charge(nanos * (call.hart.clock().hertz() / 1000) / 1_000_000);
    }

    private static int invalidate(Call call) {
        call.setWord(EXTMEM + FlashCache.SYNC_CTRL, 1);
        return OK;
    }

    private static int enableCache(Call call, int on) {
        call.setWord(EXTMEM + FlashCache.CTRL, on);
        return OK;
    }

    /** The arguments are the kind of memory, the address, the offset, the page's KiB, the count, and whether to repeat. */
    private static int map(Call call, Range window) {
        if (call.arg(3) != Alias.PAGE / 1024) {
            return 3;
        }
        if ((call.arg(1) | call.arg(2)) % Alias.PAGE != 0) {
            return 2;
        }
        if (!window.contains(call.arg(1), call.unsigned(4) * Alias.PAGE)) {
            return 4;
        }
        for (int i = 0; i < call.arg(4); i++) {
            int page = (call.arg(2) / Alias.PAGE) + (call.arg(5) == 0 ? i : 0);
            call.setWord(MMU + (4 * (FlashMmu.indexOf(call.arg(1)) + i)), page);
        }
        return OK;
    }
}
