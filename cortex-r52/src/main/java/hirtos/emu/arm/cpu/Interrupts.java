package hirtos.emu.arm.cpu;

import hirtos.emu.arm.cpu.Trap.Kind;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import org.jspecify.annotations.Nullable;

/** Which asynchronous exceptions are pending, and which of them the core's state lets through. */
final class Interrupts implements Stateful {
    private final R52 core;
    private final InterruptController controller;
    private int signals;

    Interrupts(R52 core, InterruptController controller) {
        this.core = core;
        this.controller = controller;
    }

    void sample() {
        signals = controller.signals();
    }

    /** What ends a WFI, whatever the CPSR masks. */
    boolean anyPending() {
        return pending() != 0;
    }

    /** The masks of the CPSR that something is waiting behind. */
    int pending() {
        return isQuiet() ? 0 : physical() | virtual();
    }

    private boolean isQuiet() {
        return signals == 0 && !core.system().hcr(Hcr.VF | Hcr.VI | Hcr.VA);
    }

    /** The ISR. Below EL2, a kind that is routed to EL2 shows its virtual twin. */
    int status() {
        return (physical() & ~routedAbove()) | virtual();
    }

    /** The exception to take now, if any. */
    @Nullable
    Kind due() {
        if (isQuiet()) {
            return null;
        }
        int open = ~core.state();
        int physical = physical() & (open | routedAbove());
        int virtual = virtual() & open;
        if (physical != 0) {
            return (physical & Psr.F) != 0 ? Kind.FIQ : Kind.IRQ;
        } else if ((virtual & (Psr.F | Psr.I)) != 0) {
            return (virtual & Psr.F) != 0 ? Kind.VIRTUAL_FIQ : Kind.VIRTUAL_IRQ;
        }
        return virtual != 0 ? Kind.VIRTUAL_ABORT : null;
    }

    boolean take() {
        Kind kind = due();
        if (kind == null) {
            return false;
        }
        SystemRegisters system = core.system();
        int syndrome = 0;
        if (kind == Kind.VIRTUAL_ABORT) {
            system.set(SysReg.HCR, system.get(SysReg.HCR) & ~Hcr.VA);
            syndrome = Syndrome.of(Syndrome.DATA_ABORT, 4, Syndrome.ASYNCHRONOUS_ABORT);
        }
        boolean toHyp = (kind == Kind.IRQ && system.hcr(Hcr.IMO)) || (kind == Kind.FIQ && system.hcr(Hcr.FMO));
        core.exceptions().raise(kind, toHyp, syndrome, 0);
        return true;
    }

    // These three give sets of A, I and F, placed as in the CPSR. HCR.VA, VI and VF lie there too.

    private int physical() {
        return signalled(InterruptController.IRQ, InterruptController.FIQ);
    }

    private int virtual() {
        int asked = signalled(InterruptController.VIRTUAL_IRQ, InterruptController.VIRTUAL_FIQ)
                | core.system().get(SysReg.HCR);
        return core.system().hcr(Hcr.TGE) ? 0 : asked & routedAbove();
    }

    private int routedAbove() {
        int routed = core.system().hcr(Hcr.TGE) ? -1 : core.system().get(SysReg.HCR);
        return core.level() == 2 ? 0 : (routed & (Hcr.AMO | Hcr.IMO | Hcr.FMO)) << 3;
    }

    private int signalled(int irq, int fiq) {
        return ((signals & irq) != 0 ? Psr.I : 0) | ((signals & fiq) != 0 ? Psr.F : 0);
    }

    @Override
    public void exchange(State state) {
        signals = state.of(signals);
    }
}
