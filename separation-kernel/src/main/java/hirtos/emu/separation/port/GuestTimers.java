package hirtos.emu.separation.port;

import hirtos.emu.arm.cpu.SysReg;
import hirtos.emu.arm.cpu.SystemRegisters;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.Clock;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;

/** A partition's virtual counter, and what stands in for its two timers while the core does not hold them. */
final class GuestTimers implements Stateful {
    static final int PHYSICAL = 30;
    static final int VIRTUAL = 27;

    private static final int ENABLED = 1;
    private static final int ENABLE_AND_MASK = 3;

    private final SystemRegisters system;
    private final Clock counter;
    private final EventQueue.Event physical;
    private final EventQueue.Event virtual;
    private boolean stopped;
    private long stoppedAt;

    GuestTimers(SystemRegisters system, Clock counter, EventQueue events, VirtualGic gic) {
        this.system = system;
        this.counter = counter;
        this.physical = events.event(() -> gic.interrupt(PHYSICAL).set(true));
        this.virtual = events.event(() -> gic.interrupt(VIRTUAL).set(true));
    }

    void reset() {
        cancel();
        stopped = true;
        stoppedAt = 0;
    }

    /** The core still holds the partition. One whose clock stops is not waiting, and so needs no waking. */
    void leave(boolean clockRuns) {
        stopped = !clockRuns;
        stoppedAt = system.read(SysReg.CNTVCT);
        if (clockRuns) {
            physical.at(expiry(SysReg.CNTP_CTL, SysReg.CNTP_CVAL, SysReg.CNTPCT));
            virtual.at(expiry(SysReg.CNTV_CTL, SysReg.CNTV_CVAL, SysReg.CNTVCT));
        }
    }

    /** The core holds the partition again. */
    void enter() {
        cancel();
        if (stopped) {
            system.write(SysReg.CNTVOFF, system.read(SysReg.CNTPCT) - stoppedAt);
        }
    }

    private void cancel() {
        physical.cancel();
        virtual.cancel();
    }

    private long expiry(SysReg control, SysReg compare, SysReg count) {
        long due = system.read(compare);
        long now = system.read(count);
        if ((system.read(control) & ENABLE_AND_MASK) != ENABLED || due < 0) {
            return Time.NEVER;
        }
        return counter.timeOf(system.read(SysReg.CNTPCT) + Math.max(0, due - now));
    }

    @Override
    public void exchange(State state) {
        stopped = state.of(stopped);
        stoppedAt = state.of(stoppedAt);
    }
}
