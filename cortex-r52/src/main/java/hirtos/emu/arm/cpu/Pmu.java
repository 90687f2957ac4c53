package hirtos.emu.arm.cpu;

import hirtos.emu.core.Hex;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;
import java.util.Arrays;

/** The performance monitors. Cycles and instructions are added up only when something needs them; sleep counts as neither. */
final class Pmu implements Stateful {
    static final int COUNTERS = 4;

    static final int SOFTWARE_INCREMENT = 0x00;
    static final int INSTRUCTIONS = 0x08;
    static final int EXCEPTION_TAKEN = 0x09;
    static final int EXCEPTION_RETURN = 0x0A;
    static final int CONTEXT_WRITTEN = 0x0B;
    static final int CYCLES = 0x11;
    static final int CHAIN = 0x1E;

    /** The events that are modelled, as in the PMCEID0. */
    static final int EVENTS = 1 << SOFTWARE_INCREMENT
            | 1 << INSTRUCTIONS
            | 1 << EXCEPTION_TAKEN
            | 1 << EXCEPTION_RETURN
            | 1 << CONTEXT_WRITTEN
            | 1 << CYCLES
            | 1 << CHAIN;

    /** The cycle counter's number in masks and in the PMSELR. */
    private static final int CYCLE_COUNTER = 31;

    private static final int IDENTITY = 0x4113_0000;
    private static final int PMCR_E = 1;
    private static final int PMCR_P = 1 << 1;
    private static final int PMCR_C = 1 << 2;
    private static final int PMCR_D = 1 << 3;
    private static final int PMCR_DP = 1 << 5;
    private static final int PMCR_LC = 1 << 6;
    private static final int PMCR_KEPT = 0x79;
    private static final int HDCR_HPME = 1 << 7;
    private static final int HDCR_HPMD = 1 << 17;
    private static final int NOT_EL1 = 1 << 31;
    private static final int NOT_EL0 = 1 << 30;
    private static final int ALSO_EL2 = 1 << 27;
    private static final int EVENT = 0x3FF;
    private static final int DIVISOR = 64;
    private static final long WORD = 0xFFFF_FFFFL;

    private final R52 core;
    private final EventQueue.Event overflowCheck;
    private final InterruptLine line;
    private final long[] counts = new long[CYCLE_COUNTER + 1];
    private final int[] types = new int[CYCLE_COUNTER + 1];
    private int control;
    private int enabled;
    private int overflowed;
    private int interrupting;
    private long cyclesSeen;
    private long instructionsSeen;

    Pmu(R52 core, EventQueue events, InterruptController controller) {
        this.core = core;
        this.overflowCheck = events.event(this::update);
        this.line = controller.privateLine(23);
    }

    void reset() {
        Arrays.fill(counts, 0);
        Arrays.fill(types, 0);
        control = 0;
        enabled = 0;
        overflowed = 0;
        interrupting = 0;
        signal();
    }

    long read(int level, SysReg.Instance instance) {
        if (instance.register() == SysReg.PMCCNTR || instance.register() == SysReg.PMCCNTR_64) {
            // This changes nothing, so that it can be asked of a later time.
            return counts[CYCLE_COUNTER] + unsettledCycles();
        }
        int visible = visibleAt(level);
        int counter = counterOf(instance);
        boolean exists = (visible >>> counter & 1) != 0;
        // Adding up early changes no result, and so a debugger may read.
        settle();
        return switch (instance.register()) {
            case PMCR -> IDENTITY | (Integer.bitCount(visible) - 1) << 11 | control;
            case PMCNTENSET, PMCNTENCLR -> enabled & visible;
            case PMINTENSET, PMINTENCLR -> interrupting & visible;
            case PMOVSR, PMOVSSET -> overflowed & visible;
            case PMXEVCNTR, PMEVCNTR_N -> exists && counter != CYCLE_COUNTER ? counts[counter] : 0;
            case PMXEVTYPER, PMEVTYPER_N, PMCCFILTR -> exists ? types[counter] : 0;
            default -> 0;
        };
    }

    void write(int level, SysReg.Instance instance, long value) {
        int visible = visibleAt(level);
        int bits = (int) value & visible;
        int counter = counterOf(instance);
        settle();
        switch (instance.register()) {
            case PMCR -> setControl((int) value, visible);
            case PMCNTENSET -> enabled |= bits;
            case PMCNTENCLR -> enabled &= ~bits;
            case PMINTENSET -> interrupting |= bits;
            case PMINTENCLR -> interrupting &= ~bits;
            case PMOVSSET -> overflowed |= bits;
            case PMOVSR -> overflowed &= ~bits;
            case PMSWINC -> addTo(bits, SOFTWARE_INCREMENT, 1);
            case PMCCNTR -> counts[CYCLE_COUNTER] = (counts[CYCLE_COUNTER] & ~WORD) | (value & WORD);
            case PMCCNTR_64 -> counts[CYCLE_COUNTER] = value;
            case PMXEVCNTR, PMEVCNTR_N -> {
                if (counter < Integer.bitCount(visible) - 1) {
                    counts[counter] = value & WORD;
                }
            }
            default -> {
                if ((visible >>> counter & 1) != 0) {
                    setType(counter, (int) value);
                }
            }
        }
        signal();
    }

    /** One occurrence of an event. */
    void count(int event) {
        if (enabled != 0) {
            addTo(-1, event, 1);
            update();
        }
    }

    /** Adds what has run since last time. It comes before any change to what is counted, such as a change of level. */
    void settle() {
        long cycles = core.cycles - core.idleCycles();
        if (enabled != 0) {
            addTo(-1, CYCLES, cycles - cyclesSeen);
            addTo(-1, INSTRUCTIONS, core.instructions - instructionsSeen);
            add(CYCLE_COUNTER, unsettledCycles());
        }
        cyclesSeen = cycles;
        instructionsSeen = core.instructions;
    }

    private long unsettledCycles() {
        long cycles = core.cycles - core.idleCycles();
        return isCounting(CYCLE_COUNTER) ? (cycles / divisor()) - (cyclesSeen / divisor()) : 0;
    }

    /** Counts from now on, with state that was saved at some other time. */
    void resume() {
        cyclesSeen = core.cycles - core.idleCycles();
        instructionsSeen = core.instructions;
        signal();
    }

    /** Follows such a change. */
    void update() {
        if (interrupting != 0) {
            settle();
            signal();
        }
    }

    /** Drives the interrupt, and arranges to look again no later than the next overflow that could raise it. */
    private void signal() {
        long soonest = Long.MAX_VALUE;
        int armed = 0;
        for (int left = interrupting; left != 0; left &= left - 1) {
            int counter = Integer.numberOfTrailingZeros(left);
            armed |= isSwitchedOn(counter) ? 1 << counter : 0;
            if (isCounting(counter) && !core.isAsleep()) {
                soonest = Math.min(soonest, fewestCyclesToOverflow(counter));
            }
        }
        overflowCheck.at(
                soonest == Long.MAX_VALUE ? Time.NEVER : core.clock().timeOf(core.cycles + Math.max(1, soonest)));
        line.set((overflowed & armed) != 0);
    }

    private long fewestCyclesToOverflow(int counter) {
        long room = WORD + 1 - (counts[counter] & WORD);
        if (counter == CYCLE_COUNTER) {
            return room * divisor() - cyclesSeen % divisor();
        }
        return switch (types[counter] & EVENT) {
            case CYCLES -> room;
            case INSTRUCTIONS -> room / 2;
            case CHAIN ->
                counter % 2 == 1 && isCounting(counter - 1) ? fewestCyclesToOverflow(counter - 1) : Long.MAX_VALUE;
            default -> Long.MAX_VALUE;
        };
    }

    private void addTo(int mask, int event, long amount) {
        for (int counter = 0; counter < COUNTERS; counter++) {
            if ((mask >> counter & 1) != 0 && (types[counter] & EVENT) == event && isCounting(counter)) {
                add(counter, amount);
            }
        }
    }

    private void add(int counter, long amount) {
        long before = counts[counter];
        long carries = ((before & WORD) + amount) >>> 32;
        boolean cycles = counter == CYCLE_COUNTER;
        counts[counter] = cycles ? before + amount : (before + amount) & WORD;
        if ((cycles && (control & PMCR_LC) != 0) ? Long.compareUnsigned(counts[counter], before) < 0 : carries != 0) {
            overflowed |= 1 << counter;
            if (counter % 2 == 0) {
                addTo(2 << counter, CHAIN, carries);
            }
        }
    }

    private boolean isCounting(int counter) {
        boolean prohibited = (core.system().get(SysReg.HDCR) & HDCR_HPMD) != 0
                && (counter == CYCLE_COUNTER ? (control & PMCR_DP) != 0 : !isHyps(counter));
        boolean passes = switch (core.level()) {
            case 0 -> (types[counter] & NOT_EL0) == 0;
            case 1 -> (types[counter] & NOT_EL1) == 0;
            default -> (types[counter] & ALSO_EL2) != 0 && !prohibited;
        };
        boolean on = (enabled >>> counter & 1) != 0 && isSwitchedOn(counter);
        if (on && !passes && !prohibited && core.isUnawareOfHyp() && (types[counter] & NOT_EL1) == 0) {
            core.warn("a PMU counter counts in Hyp mode, in which the core starts; hardware would need its filter's NSH"
                    + " bit");
            return true;
        }
        return on && passes;
    }

    private boolean isSwitchedOn(int counter) {
        return isHyps(counter) ? (core.system().get(SysReg.HDCR) & HDCR_HPME) != 0 : (control & PMCR_E) != 0;
    }

    private boolean isHyps(int counter) {
        return (visibleAt(1) >>> counter & 1) == 0;
    }

    /** The counters that a level can see. HDCR.HPMN keeps the higher ones for EL2. */
    private int visibleAt(int level) {
        int count = level == 2 ? COUNTERS : Math.min(COUNTERS, core.system().get(SysReg.HDCR) & 0x1F);
        return 1 << CYCLE_COUNTER | ((1 << count) - 1);
    }

    private int divisor() {
        return (control & (PMCR_D | PMCR_LC)) == PMCR_D ? DIVISOR : 1;
    }

    private int counterOf(SysReg.Instance instance) {
        return switch (instance.register()) {
            case PMXEVCNTR, PMXEVTYPER -> core.system().get(SysReg.PMSELR);
            case PMCCFILTR -> CYCLE_COUNTER;
            default -> instance.index();
        };
    }

    private void setControl(int value, int visible) {
        control = value & PMCR_KEPT;
        if ((value & PMCR_P) != 0) {
            Arrays.fill(counts, 0, Integer.bitCount(visible) - 1, 0);
        }
        if ((value & PMCR_C) != 0) {
            counts[CYCLE_COUNTER] = 0;
        }
    }

    private void setType(int counter, int value) {
        int event = counter == CYCLE_COUNTER ? 0 : value & EVENT;
        types[counter] = (value & (NOT_EL1 | NOT_EL0 | ALSO_EL2)) | event;
        if (event >= Integer.SIZE || (EVENTS >> event & 1) == 0) {
            core.warn("PMU event " + Hex.of(event) + " is not modelled, and counts nothing");
        }
    }

    @Override
    public void exchange(State state) {
        settle();
        state.each(counts);
        state.each(types);
        control = state.of(control);
        enabled = state.of(enabled);
        overflowed = state.of(overflowed);
        interrupting = state.of(interrupting);
        cyclesSeen = state.of(cyclesSeen);
        instructionsSeen = state.of(instructionsSeen);
    }
}
