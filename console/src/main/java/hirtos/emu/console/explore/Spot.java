package hirtos.emu.console.explore;

import hirtos.emu.core.engine.Hold;
import hirtos.emu.core.time.Time;

/** An instruction of a run, by its address and the time at which it began. */
record Spot(int core, int address, long time) {
    /** A token holds whole nanoseconds. */
    Hold holdUntil(long until) {
        return new Hold(core, address, time - (time % Time.NANOSECOND), until - (until % Time.NANOSECOND));
    }
}
