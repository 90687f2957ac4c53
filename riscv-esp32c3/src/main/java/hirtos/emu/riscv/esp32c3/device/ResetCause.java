package hirtos.emu.riscv.esp32c3.device;

/** Why the chip was reset, with the code that RTC_CNTL shows for it, and how far the reset reaches. */
public enum ResetCause {
    POWER_ON(0x01, Reach.ALL, ""),
    SOFTWARE(0x03, Reach.DIGITAL, ""),
    TIMG0_WATCHDOG(0x07, Reach.DIGITAL, "timg0's watchdog"),
    TIMG1_WATCHDOG(0x08, Reach.DIGITAL, "timg1's watchdog"),
    RTC_WATCHDOG(0x09, Reach.DIGITAL, "the RTC watchdog"),
    TIMG0_WATCHDOG_CPU(0x0B, Reach.CPU, "timg0's watchdog"),
    SOFTWARE_CPU(0x0C, Reach.CPU, ""),
    RTC_WATCHDOG_CPU(0x0D, Reach.CPU, "the RTC watchdog"),
    RTC_WATCHDOG_ALL(0x10, Reach.ALL, "the RTC watchdog"),
    TIMG1_WATCHDOG_CPU(0x11, Reach.CPU, "timg1's watchdog"),
    SUPER_WATCHDOG(0x12, Reach.ALL, "the super watchdog");

    /** The CPU alone, the peripherals too, or RTC_CNTL as well. */
    public enum Reach {
        CPU,
        DIGITAL,
        ALL
    }

    public final int code;
    public final Reach reach;

    /** Empty if it is not one. */
    public final String watchdog;

    ResetCause(int code, Reach reach, String watchdog) {
        this.code = code;
        this.reach = reach;
        this.watchdog = watchdog;
    }
}
