package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.state.State;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;
import java.util.function.Consumer;

/** TIMG0 or TIMG1: a 54-bit timer, a watchdog, and the counter that measures the slow clocks. */
public final class TimerGroup extends Block {
    private static final int SPARE_BITS = Long.SIZE - 54;
    private static final int TIMER_FLAG = 1;
    private static final int WATCHDOG_FLAG = 2;

    // T0CONFIG.
    private static final int RUNS = 1 << 31;
    private static final int UPWARDS = 1 << 30;
    private static final int RELOADS = 1 << 29;
    private static final int RESET_DIVIDER = 1 << 12;
    private static final int ALARM = 1 << 10;
    private static final int TIMER_FROM_CRYSTAL = 1 << 9;

    // WDTCONFIG0.
    private static final int UPDATE = 1 << 22;
    private static final int WATCHDOG_FROM_CRYSTAL = 1 << 21;
    private static final int FLASH_BOOT = 1 << 14;
    private static final int INTERRUPT = 1;
    private static final int RESET_CPU = 2;
    private static final int RESET_DIGITAL = 3;

    // RTCCALICFG.
    private static final int START = 1 << 31;
    private static final int READY = 1 << 15;

    private final int group;
    private final InterruptLine timerLine;
    private final InterruptLine watchdogLine;
    private final Consumer<ResetCause> resetChip;
    private final Flags flags = new Flags(this);

    private final Register config = setting("T0CONFIG");
    private final Register alarmHigh = setting("T0ALARMHI");
    private final Register alarmLow = setting("T0ALARMLO");
    private final EventQueue.Event alarm = events.event(this::ring);

    /** It only counts up, so for a timer that counts down it holds the value negated. */
    private final Ticker ticker = new Ticker(events);

    private int direction = 1;

    private final Register lock = named("WDTWPROTECT");
    private final Register stages = guarded("WDTCONFIG0", lock, Watchdog.KEY, value -> value & ~UPDATE);
    private final Register prescaler = guarded("WDTCONFIG1", lock, Watchdog.KEY, value -> value & ~1);
    private final Register[] timeouts = new Register[Watchdog.STAGES];
    private final Watchdog watchdog =
            new Watchdog(events, stage -> Integer.toUnsignedLong(timeouts[stage].get()), this::expire);

    private final Register calibration = named("RTCCALICFG").onWrite(this::calibrate);
    private long calibratedAt;

    public TimerGroup(int group, Wiring wiring, InterruptMatrix matrix, Consumer<ResetCause> resetChip) {
        super("timg" + group, "timg", wiring);
        this.group = group;
        this.resetChip = resetChip;
        timerLine = matrix.source(InterruptMatrix.TIMG0 + (2 * group));
        watchdogLine = matrix.source(InterruptMatrix.TIMG0 + (2 * group) + 1);
        // Any write will do for these.
        named("T0UPDATE").writes(any -> split(count(), named("T0HI"), named("T0LO")));
        setting("T0LOAD").writes(any -> reload());
        named("WDTFEED").writes(any -> feed());
        for (int stage = 0; stage < Watchdog.STAGES; stage++) {
            timeouts[stage] = guarded("WDTCONFIG" + (stage + 2), lock, Watchdog.KEY, value -> value);
        }
        calibration.reads(() -> calibration.get() | (events.now() >= calibratedAt ? READY : 0));
    }

    /** What a bootloader does, so that the watchdog no longer runs unasked. */
    public void endFlashBoot() {
        stages.clearBits(FLASH_BOOT);
        refresh();
    }

    private long count() {
        return (direction * ticker.value()) << SPARE_BITS >>> SPARE_BITS;
    }

    private void reload() {
        ticker.set(direction * join(named("T0LOADHI"), named("T0LOADLO")));
    }

    private void ring() {
        flags.raise(TIMER_FLAG);
        config.clearBits(ALARM);
        if (config.has(RELOADS)) {
            reload();
        }
        refresh();
    }

    private void feed() {
        if (lock.get() == Watchdog.KEY) {
            watchdog.feed();
        }
    }

    private boolean guardsBoot() {
        return group == 0 && stages.has(FLASH_BOOT);
    }

    private void expire(int stage) {
        int action = guardsBoot() && stage == 0 ? RESET_DIGITAL : (stages.get() >> (29 - (2 * stage))) & 3;
        switch (action) {
            case INTERRUPT -> flags.raise(WATCHDOG_FLAG);
            case RESET_CPU ->
                resetChip.accept(group == 0 ? ResetCause.TIMG0_WATCHDOG_CPU : ResetCause.TIMG1_WATCHDOG_CPU);
            case RESET_DIGITAL -> resetChip.accept(group == 0 ? ResetCause.TIMG0_WATCHDOG : ResetCause.TIMG1_WATCHDOG);
            default -> {}
        }
        refresh();
    }

    /** Counts the crystal's cycles during some of a slow clock's. */
    private void calibrate() {
        if (calibration.has(START)) {
            long slowCycles = (calibration.get() >> 16) & 0x7FFF;
            long hertz = switch ((calibration.get() >> 13) & 3) {
                case 1 -> RtcControl.DIVIDED_RC_HERTZ;
                case 2 -> RtcControl.WATCH_CRYSTAL_HERTZ;
                default -> RtcControl.SLOW_RC_HERTZ;
            };
            calibratedAt = events.now() + (slowCycles * Time.SECOND / hertz);
            named("RTCCALICFG1").set((int) (slowCycles * CRYSTAL_HERTZ / hertz) << 7);
        }
    }

    @Override
    public void refresh() {
        config.clearBits(RESET_DIVIDER);
        if (config.has(UPWARDS) != (direction > 0)) {
            direction = -direction;
            ticker.set(-ticker.value());
        }
        int divider = divider(config.get() >> 13);
        ticker.run(config.has(RUNS) ? source(config.has(TIMER_FROM_CRYSTAL)) : 0, Math.max(2, divider));
        long left = (direction * (join(alarmHigh, alarmLow) - count())) << SPARE_BITS >> SPARE_BITS;
        alarm.at(config.has(ALARM) ? ticker.timeAfter(left) : Time.NEVER);
        watchdog.run(
                stages.has(Watchdog.ENABLE) || guardsBoot(),
                source(stages.has(WATCHDOG_FROM_CRYSTAL)),
                divider(prescaler.get() >> 16));
        timerLine.set(flags.active(TIMER_FLAG));
        watchdogLine.set(flags.active(WATCHDOG_FLAG));
    }

    private long source(boolean crystal) {
        return crystal ? gated(CRYSTAL_HERTZ) : apb();
    }

    /** A 16-bit field, in which zero stands for the largest. */
    private static int divider(int field) {
        return ((field - 1) & 0xFFFF) + 1;
    }

    @Override
    void clear() {
        ticker.set(0);
        watchdog.feed();
        calibratedAt = 0;
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        ticker.exchange(state);
        watchdog.exchange(state);
        direction = state.of(direction);
        calibratedAt = state.of(calibratedAt);
    }
}
