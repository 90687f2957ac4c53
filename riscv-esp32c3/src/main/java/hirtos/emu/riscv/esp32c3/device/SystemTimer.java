package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;
import java.util.ArrayList;
import java.util.List;

/** SYSTIMER: two 52-bit counters at 16 MHz, and three comparators. Its methods do what writes to the registers would. */
public final class SystemTimer extends Block {
    public static final long HERTZ = 16_000_000;
    private static final int MAX_PERIOD = (1 << 26) - 1;

    private static final int SPARE_BITS = Long.SIZE - 52;
    private static final int UNIT0_RUNS = 1 << 30;
    private static final int COMPARATOR0_RUNS = 1 << 24;
    private static final int UPDATE = 1 << 30;
    private static final int VALUE_VALID = 1 << 29;
    private static final int PERIODIC = 1 << 30;
    private static final int UNIT_SHIFT = 31;

    private final Register config = setting("CONF");
    private final Flags flags = new Flags(this);
    private final Ticker[] units = new Ticker[2];
    private final List<Alarm> alarms = new ArrayList<>();

    public SystemTimer(Wiring wiring, InterruptMatrix matrix) {
        super("systimer", "systimer", wiring);
        for (int unit = 0; unit < units.length; unit++) {
            declareUnit(unit, "UNIT" + unit);
        }
        for (int comparator = 0; comparator < 3; comparator++) {
            alarms.add(new Alarm(comparator, matrix.source(InterruptMatrix.SYSTIMER + comparator)));
        }
    }

    private void declareUnit(int unit, String name) {
        units[unit] = new Ticker(events);
        trigger(name + "_OP", UPDATE, () -> {
            split(count(unit), named(name + "_VALUE_HI"), named(name + "_VALUE_LO"));
            named(name + "_OP").set(VALUE_VALID);
        });
        trigger(name + "_LOAD", 1, () -> {
            units[unit].set(join(named(name + "_LOAD_HI"), named(name + "_LOAD_LO")));
            refresh();
        });
    }

    public long count(int unit) {
        return units[unit].value() << SPARE_BITS >>> SPARE_BITS;
    }

    /** Interrupts once, when unit 0 reaches {@code target}; at once if it has. */
    public void startOnce(int comparator, long target) {
        Alarm alarm = alarms.get(comparator);
        split(target << SPARE_BITS >>> SPARE_BITS, alarm.high, alarm.low);
        alarm.startOnce();
    }

    public void stop(int comparator) {
        config.clearBits(COMPARATOR0_RUNS >> comparator);
        acknowledge(comparator);
    }

    /** Withdraws a comparator's interrupt. */
    public void acknowledge(int comparator) {
        flags.clear(1 << comparator);
        refresh();
    }

    @Override
    public void refresh() {
        for (int unit = 0; unit < units.length; unit++) {
            units[unit].run(config.has(UNIT0_RUNS >> unit) ? gated(HERTZ) : 0, 1);
        }
        alarms.forEach(Alarm::update);
    }

    @Override
    void clear() {
        for (Ticker unit : units) {
            unit.set(0);
        }
        alarms.forEach(Alarm::load);
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        for (Ticker unit : units) {
            unit.exchange(state);
        }
        alarms.forEach(alarm -> alarm.exchange(state));
    }

    /** One comparator. It works from copies of its target and period, which its load register takes. */
    private final class Alarm implements Stateful {
        private final int index;
        private final InterruptLine line;
        private final Register high;
        private final Register low;
        private final Register mode;
        private final EventQueue.Event due = events.event(this::fire);
        private long target;
        private long nextPeriod;
        private int period;
        private boolean spent;
        private boolean wasRunning;
        private boolean wasPeriodic;

        Alarm(int index, InterruptLine line) {
            this.index = index;
            this.line = line;
            high = named("TARGET" + index + "_HI");
            low = named("TARGET" + index + "_LO");
            mode = setting("TARGET" + index + "_CONF");
            trigger("COMP" + index + "_LOAD", 1, this::load).onWrite(this::update);
        }

        void startOnce() {
            mode.set(0);
            config.setBits(UNIT0_RUNS | (COMPARATOR0_RUNS >> index));
            flags.enable(1 << index, true);
            load();
            refresh();
        }

        void load() {
            target = join(high, low);
            period = mode.get() & MAX_PERIOD;
            wasRunning = false;
        }

        private Ticker unit() {
            return units[mode.get() >>> UNIT_SHIFT];
        }

        /** A target up to half the counter's range behind it has been missed, and is due at once. */
        void update() {
            boolean running = config.has(COMPARATOR0_RUNS >> index);
            boolean periodic = mode.has(PERIODIC);
            if (running && (!wasRunning || periodic != wasPeriodic)) {
                spent = false;
                nextPeriod = unit().value() + period;
            }
            wasRunning = running;
            wasPeriodic = periodic;
            long left = ((periodic ? nextPeriod : target) - unit().value()) << SPARE_BITS >> SPARE_BITS;
            due.at(running && (periodic ? period != 0 : !spent) ? unit().timeAfter(left) : Time.NEVER);
            line.set(flags.active(1 << index));
        }

        private void fire() {
            flags.raise(1 << index);
            spent = true;
            if (wasPeriodic) {
                nextPeriod = unit().value() + period - Math.floorMod(unit().value() - nextPeriod, period);
            }
            update();
        }

        @Override
        public void exchange(State state) {
            target = state.of(target);
            nextPeriod = state.of(nextPeriod);
            period = state.of(period);
            spent = state.of(spent);
            wasRunning = state.of(wasRunning);
            wasPeriodic = state.of(wasPeriodic);
        }
    }
}
