package hirtos.emu.kernel.port;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.kernel.Kernel;

/**
 * Jumps over ticks that would find the core idle and leave it so, with the very counts that serving them would give.
 *
 * <p>It repeats a period that it has just seen, and stops short of the core's deadline. At a tick that is the first
 * instant at which anything else can happen: a device's event, another core's turn, a pause or the time limit. So
 * nothing can tell that ticks were skipped, and what is kept here is no part of the machine's state.
 */
final class IdleTicks {
    /** The idle loop: wait, and jump back. */
    private static final int LOOP_INSTRUCTIONS = 2;

    private static final long NONE = -1;

    private final Cpu core;
    private final Kernel kernel;
    private final Ticker ticker;

    // The core at the start of the last tick.
    private long cycles = NONE;
    private long idleCycles;
    private long instructions;
    private int pc;

    IdleTicks(Cpu core, Kernel kernel, Ticker ticker) {
        this.core = core;
        this.kernel = kernel;
        this.ticker = ticker;
    }

    /**
     * Call as a tick is taken, before the alarm is set again. Moves the core and the kernel on to the start of a later
     * one, and says how many came before that.
     */
    long skip() {
        long period = core.cycles - cycles;
        long count = repeats(period) ? Math.min((core.deadline - 1 - core.cycles) / period, kernel.quietTicks()) : 0;
        count = Math.min(count, core.unwatchedMoves / (LOOP_INSTRUCTIONS + 1));
        if (count > 0 && core.listener != null && !core.listener.letsTicksBeSkipped(core)) {
            count = 0;
        }
        if (count > 0) {
            long from = core.time();
            long end = core.cycles + (count * period);
            core.charge(count * (period - (core.idleCycles() - idleCycles)));
            core.idleUntil(core.clock().timeOf(end));
            core.instructions += count * LOOP_INSTRUCTIONS;
            core.interruptsTaken += count;
            kernel.skipTicks(count);
            if (core.listener != null) {
                core.listener.ticksSkipped(core, count, (core.time() - from) / count);
            }
        }
        cycles = core.cycles;
        idleCycles = core.idleCycles();
        instructions = core.instructions;
        pc = core.pc;
        return count;
    }

    /** What was last seen must not be repeated. */
    void forget() {
        cycles = NONE;
    }

    /** Whether there is room for another period like the last, in which the core only went round its loop and slept. */
    private boolean repeats(long period) {
        return cycles != NONE
                && core.deadline - core.cycles > period
                && core.instructions - instructions == LOOP_INSTRUCTIONS
                && core.idleCycles() > idleCycles
                && core.pc == pc
                && ticker.isExactly(period, core.clock().hertz());
    }
}
