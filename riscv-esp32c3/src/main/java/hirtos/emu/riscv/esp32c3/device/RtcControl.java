package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.state.State;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;
import java.util.function.Consumer;

/** RTC_CNTL, which outlives most resets: their cause, the slow counter, two watchdogs, and eight spare words. */
public final class RtcControl extends Block {
    static final long SLOW_RC_HERTZ = 136_000;
    static final long WATCH_CRYSTAL_HERTZ = 32_768;
    static final long DIVIDED_RC_HERTZ = FAST_RC_HERTZ / 256;

    private static final int TOP_BIT = 1 << 31;
    private static final int RESET_CPU_NOW = 1 << 5;
    private static final int CAUSE = 0x3F;
    private static final int WATCHDOG_FLAG = 1 << 3;
    private static final int ALARM_FLAG = 1 << 10;
    private static final int ALARM_ENABLE = 1 << 16;

    // WDTCONFIG0.
    private static final int FLASH_BOOT = 1 << 12;
    private static final int INTERRUPT = 1;
    private static final int RESET_CPU = 2;
    private static final int RESET_DIGITAL = 3;
    private static final int RESET_ALL = 4;

    // SWD_CONF, and the bit of FIB_SEL that keeps the super watchdog from resetting the chip until it is cleared.
    private static final int SUPER_KEY = 0x8F1D_312A;
    private static final int SUPER_HARMLESS = (1 << 31) | (1 << 30) | (1 << 17);
    private static final int SUPER_FEED = 1 << 29;
    private static final int SUPER_CLEAR = 1 << 28;
    private static final int SUPER_BY_FUSE = 1 << 2;

    private final InterruptLine line;
    private final Consumer<ResetCause> resetChip;
    private final Flags flags = new Flags(this);
    private final Register clocks = setting("CLK_CONF");
    private final Ticker counter = new Ticker(events);
    private final Register alarmLow = setting("SLP_TIMER0");
    private final Register alarmHigh = setting("SLP_TIMER1");
    private final EventQueue.Event alarm = events.event(this::ring);

    private final Register lock = named("WDTWPROTECT");
    private final Register stages = guarded("WDTCONFIG0", lock, Watchdog.KEY, value -> value);
    private final Register[] timeouts = new Register[Watchdog.STAGES];
    private final Watchdog watchdog = new Watchdog(events, this::timeoutOf, this::expire);

    private final Register fuseOverrides = setting("FIB_SEL");
    private final Register superConfig;
    private final Watchdog superWatchdog;

    public RtcControl(Wiring wiring, InterruptMatrix matrix, Consumer<ResetCause> resetChip) {
        super("rtc", "rtc", wiring);
        this.line = matrix.source(InterruptMatrix.RTC);
        this.resetChip = resetChip;
        named("OPTIONS0").onWrite(this::resetIfAsked);
        trigger("TIME_UPDATE", TOP_BIT, () -> split(counter.value(), named("TIME_HIGH0"), named("TIME_LOW0")));
        trigger("STATE0", TOP_BIT, () -> notModelled("light and deep sleep"));
        // Software waits for this bit to clear at the slow clock's next edge.
        Register slowClock = named("SLOW_CLK_CONF");
        slowClock.onWrite(() -> slowClock.clearBits(TOP_BIT));
        setting("INT_ENA_RTC_W1TS").writes(bits -> flags.enable(bits, true));
        setting("INT_ENA_RTC_W1TC").writes(bits -> flags.enable(bits, false));
        for (int stage = 0; stage < Watchdog.STAGES; stage++) {
            timeouts[stage] = guarded("WDTCONFIG" + (stage + 1), lock, Watchdog.KEY, value -> value);
        }
        guarded("WDTFEED", lock, Watchdog.KEY, value -> feedIf(watchdog, value, TOP_BIT));
        superWatchdog =
                new Watchdog(events, stage -> SLOW_RC_HERTZ, stage -> resetChip.accept(ResetCause.SUPER_WATCHDOG));
        superConfig = guarded(
                "SWD_CONF",
                named("SWD_WPROTECT"),
                SUPER_KEY,
                value -> feedIf(superWatchdog, value & ~SUPER_CLEAR, SUPER_FEED));
    }

    /** Also begins the watchdogs' counts afresh, so that the firmware has their whole time to start. */
    public void record(ResetCause cause) {
        Register state = named("RESET_STATE");
        state.set((state.get() & ~CAUSE) | cause.code);
        watchdog.feed();
    }

    /** What a bootloader does, so that the watchdog no longer runs unasked. */
    public void endFlashBoot() {
        stages.clearBits(FLASH_BOOT);
        refresh();
    }

    private static int feedIf(Watchdog dog, int value, int bit) {
        if ((value & bit) != 0) {
            dog.feed();
        }
        return value & ~bit;
    }

    private void resetIfAsked() {
        Register options = named("OPTIONS0");
        if (options.has(TOP_BIT | RESET_CPU_NOW)) {
            resetChip.accept(options.has(TOP_BIT) ? ResetCause.SOFTWARE : ResetCause.SOFTWARE_CPU);
            options.clearBits(TOP_BIT | RESET_CPU_NOW);
        }
    }

    private void ring() {
        flags.raise(ALARM_FLAG);
        alarmHigh.clearBits(ALARM_ENABLE);
        refresh();
    }

    /** An eFuse field multiplies the first stage's time-out, by two as it leaves the factory. */
    private long timeoutOf(int stage) {
        return Integer.toUnsignedLong(timeouts[stage].get()) * (stage == 0 ? 2 : 1);
    }

    private void expire(int stage) {
        switch (stages.has(FLASH_BOOT) && stage == 0 ? RESET_ALL : (stages.get() >> (28 - (3 * stage))) & 7) {
            case INTERRUPT -> flags.raise(WATCHDOG_FLAG);
            case RESET_CPU -> resetChip.accept(ResetCause.RTC_WATCHDOG_CPU);
            case RESET_DIGITAL -> resetChip.accept(ResetCause.RTC_WATCHDOG);
            case RESET_ALL -> resetChip.accept(ResetCause.RTC_WATCHDOG_ALL);
            default -> {}
        }
        refresh();
    }

    @Override
    public void refresh() {
        long hertz = switch (clocks.get() >>> 30) {
            case 1 -> WATCH_CRYSTAL_HERTZ;
            case 2 -> DIVIDED_RC_HERTZ;
            default -> SLOW_RC_HERTZ;
        };
        counter.run(hertz, 1);
        long target = join(alarmHigh, alarmLow) & ((1L << 48) - 1);
        alarm.at(alarmHigh.has(ALARM_ENABLE) ? counter.timeAfter(target - counter.value()) : Time.NEVER);
        watchdog.run(stages.has(Watchdog.ENABLE | FLASH_BOOT), hertz, 1);
        superWatchdog.run(!superConfig.has(SUPER_HARMLESS) && !fuseOverrides.has(SUPER_BY_FUSE), SLOW_RC_HERTZ, 1);
        line.set(flags.active(-1));
    }

    @Override
    void clear() {
        counter.set(0);
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        counter.exchange(state);
        watchdog.exchange(state);
        superWatchdog.exchange(state);
    }
}
