package hirtos.emu.riscv.esp32c3.rom;

import hirtos.emu.core.device.Warnings;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;
import java.util.Map;
import java.util.TreeMap;

/** Resets, clocks, delay, interrupts, fuses, and the analog registers. */
final class SystemFunctions implements Stateful {
    private static final int RTC_OPTIONS = 0x6000_8000;
    private static final int RTC_RESET_STATE = 0x6000_8038;
    private static final int RTC_CRYSTAL_STORE = 0x6000_80B8;
    private static final int RTC_APB_STORE = 0x6000_80BC;
    private static final int MATRIX = 0x600C_2000;
    private static final int ENABLE = MATRIX + 0x104;
    private static final int TYPE = MATRIX + 0x108;
    private static final int PRIORITIES = MATRIX + 0x114;
    private static final int THRESHOLD = MATRIX + 0x194;
    private static final int CRYSTAL_MEGAHERTZ = 40;
    private static final int BOTH_HALVES = 0x1_0001;

    /** The most microseconds that a delay lets pass in one step, so that input is noticed. */
    private static final int LONGEST_STEP = 100;

    private final Warnings warnings;

    /** What the ROM was last told, which need not be true. */
    private int cyclesPerMicrosecond;

    private Map<Integer, Integer> analog = Map.of();

    SystemFunctions(Warnings warnings) {
        this.warnings = warnings;
    }

    /** The crystal's and the bus's frequencies are kept in spare RTC registers, each in both halves. */
    void start(Bus bus, long cpuHertz) {
        cyclesPerMicrosecond = (int) (cpuHertz / 1_000_000);
        bus.write(RTC_CRYSTAL_STORE, 4, CRYSTAL_MEGAHERTZ * BOTH_HALVES);
        bus.write(RTC_APB_STORE, 4, (int) (Math.min(cpuHertz, 80_000_000) >> 12) * BOTH_HALVES);
    }

    void declare(Library rom, EventQueue events) {
        rom.function("rtc_get_reset_reason", 4, c -> c.word(RTC_RESET_STATE) & 0x3F);
        rom.function("rtc_get_wakeup_cause", 4, c -> c.word(RTC_OPTIONS + 0xF8));
        rom.procedure("software_reset", 4, c -> c.modify(RTC_OPTIONS, 1 << 31, -1));
        rom.procedure("software_reset_cpu", 4, c -> c.modify(RTC_OPTIONS, 1 << 5, -1));

        rom.function("ets_get_cpu_frequency", 2, c -> cyclesPerMicrosecond);
        rom.procedure("ets_update_cpu_frequency", 2, c -> cyclesPerMicrosecond = c.arg(0));
        rom.function("ets_get_xtal_freq", 8, c -> CRYSTAL_MEGAHERTZ * 1_000_000);
        rom.function("ets_get_apb_freq", 8, c -> (c.word(RTC_APB_STORE) & 0xFFFF) << 12);
        rom.procedure("ets_delay_us", 0, c -> {
            c.setWide(0, awakeCycles(c) + (c.unsigned(0) * cyclesPerMicrosecond));
            c.next = Rom.DELAYING;
        });
        rom.functions.put("ets_delay_us.loop", c -> delay(c, events));

        rom.procedure("intr_matrix_set", 4, c -> c.setWord(MATRIX + (4 * c.arg(1)), c.arg(2)));
        rom.procedure("esprv_intc_int_set_priority", 4, c -> c.setWord(PRIORITIES + (4 * c.arg(0)), c.arg(1)));
        rom.procedure("esprv_intc_int_set_threshold", 2, c -> c.setWord(THRESHOLD, c.arg(0)));
        rom.procedure("esprv_intc_int_enable ets_isr_unmask", 4, c -> c.modify(ENABLE, c.arg(0), -1));
        rom.procedure("esprv_intc_int_disable ets_isr_mask", 4, c -> c.modify(ENABLE, c.arg(0), 0));
        rom.procedure("esprv_intc_int_set_type", 6, c -> c.modify(TYPE, 1 << c.arg(0), c.arg(1) == 0 ? 0 : -1));

        // No fuse of these is burnt; 0x3f says that the flash's WP pad is the usual one.
        rom.function(
                "ets_efuse_get_spiconfig ets_efuse_secure_boot_enabled ets_efuse_cache_encryption_enabled", 10, c -> 0);
        rom.function("ets_efuse_get_wp_pad", 10, c -> 0x3F);
        // They hand over locks, which functions that cannot be interrupted have no use for.
        rom.procedure("esp_rom_newlib_init_common_mutexes ets_install_lock ets_apb_backup_init_lock_func", 4, c -> {});

        rom.function("rom_i2c_readReg", 100, c -> readAnalog(c, 7, 0));
        rom.function("rom_i2c_readReg_Mask", 100, c -> readAnalog(c, c.arg(3), c.arg(4)));
        rom.procedure("rom_i2c_writeReg", 100, c -> writeAnalog(c, 7, 0, c.arg(3)));
        rom.procedure("rom_i2c_writeReg_Mask", 200, c -> writeAnalog(c, c.arg(3), c.arg(4), c.arg(5)));
    }

    private static long awakeCycles(Call call) {
        return call.hart.cycles - call.hart.idleCycles();
    }

    /** The end is in a0 and a1, which handlers preserve. Each step stops at the next event, so none is late. */
    private static void delay(Call call, EventQueue events) {
        long left = call.wide(0) - awakeCycles(call);
        if (left > 0) {
            long until = Math.min(events.next(), events.now() + (LONGEST_STEP * Time.MICROSECOND));
            long step = Math.min(left, call.hart.clock().firstTickFrom(until) - call.hart.cycles);
            call.hart.charge(Math.max(0, step - 1));
            call.next = Rom.DELAYING;
        }
    }

    private static int analogKey(Call call) {
        return ((call.arg(0) & 0xFF) << 8) | (call.arg(2) & 0xFF);
    }

    private int readAnalog(Call call, int high, int low) {
        return (analog.getOrDefault(analogKey(call), 0) & ((2 << high) - 1)) >> low;
    }

    private void writeAnalog(Call call, int high, int low, int value) {
        warnings.once("the analog registers only store their values: the PLL and the regulators are ideal");
        int bits = ((2 << high) - 1) & (-1 << low) & 0xFF;
        Map<Integer, Integer> changed = new TreeMap<>(analog);
        changed.put(analogKey(call), (readAnalog(call, 7, 0) & ~bits) | ((value << low) & bits));
        analog = changed;
    }

    @Override
    public void exchange(State state) {
        cyclesPerMicrosecond = state.of(cyclesPerMicrosecond);
        analog = state.value(analog);
    }
}
