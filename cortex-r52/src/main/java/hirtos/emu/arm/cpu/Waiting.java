package hirtos.emu.arm.cpu;

import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.EventQueue;

/** WFI, WFE and the event register. */
final class Waiting implements Stateful {
    private final R52 core;
    private final EventQueue.Event streamEvent;
    private boolean event;
    private boolean forEvent;

    Waiting(R52 core, EventQueue events) {
        this.core = core;
        this.streamEvent = events.event(this::signalEvent);
    }

    void reset() {
        event = false;
        resume();
    }

    Effect.Flow waitForInterrupt() {
        return core.interrupts().anyPending() ? Effect.Flow.NEXT : sleep(false);
    }

    Effect.Flow waitForEvent() {
        boolean streamed = core.timer().takeStreamEvent();
        if (event || streamed) {
            event = false;
            return Effect.Flow.NEXT;
        }
        return sleep(true);
    }

    /** An event that ends a wait is used up by it. */
    void signalEvent() {
        if (core.isAsleep() && forEvent) {
            core.timer().takeStreamEvent();
            resume();
        } else {
            event = true;
        }
    }

    void interruptsChanged() {
        if (core.isAsleep()
                && (forEvent
                        ? core.interrupts().due() != null
                        : core.interrupts().anyPending())) {
            resume();
        }
    }

    /** The system counter has been set, stopped or started. */
    void counterChanged() {
        if (core.isAsleep() && forEvent) {
            streamEvent.at(core.timer().nextStreamEvent());
        }
    }

    /** Only a wait that would really sleep is trapped. */
    private Effect.Flow sleep(boolean wfe) {
        SystemRegisters system = core.system();
        if (core.level() == 0 && (system.get(SysReg.SCTLR) & (wfe ? Control.NTWE : Control.NTWI)) == 0) {
            return core.undefined();
        }
        if (core.level() < 2 && system.hcr(wfe ? Hcr.TWE : Hcr.TWI)) {
            int details = Syndrome.PASSED | (wfe ? 1 : 0);
            return core.exceptions().trapToHyp(Syndrome.of(Syndrome.WAIT, core.instructionLength(), details));
        }
        forEvent = wfe;
        core.setAsleep(true);
        counterChanged();
        return Effect.Flow.NEXT;
    }

    private void resume() {
        if (forEvent) {
            streamEvent.cancel();
        }
        forEvent = false;
        core.setAsleep(false);
    }

    @Override
    public void exchange(State state) {
        event = state.of(event);
        forEvent = state.of(forEvent);
    }
}
