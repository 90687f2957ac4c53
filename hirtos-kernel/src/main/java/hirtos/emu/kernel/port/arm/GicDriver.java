package hirtos.emu.kernel.port.arm;

import hirtos.emu.arm.gic.CpuInterface;
import hirtos.emu.arm.gic.Gic;
import hirtos.emu.arm.gic.Group;
import hirtos.emu.arm.gic.Interrupt;
import hirtos.emu.core.state.State;
import hirtos.emu.kernel.port.InterruptDriver;

/** The GIC. Our interrupts are all in Group 1, the software ones are SGIs, and a line's number is its INTID. */
final class GicDriver implements InterruptDriver {
    private static final int VIRTUAL_TIMER = 27;

    private final Gic gic;
    private final int core;
    private final CpuInterface cpu;

    GicDriver(Gic gic, int core) {
        this.gic = gic;
        this.core = core;
        this.cpu = gic.physical(core);
    }

    @Override
    public boolean hasLine(int line) {
        return line >= Gic.FIRST_PPI && line < gic.intids() && line != VIRTUAL_TIMER;
    }

    @Override
    public boolean isShared(int line) {
        return line >= Gic.FIRST_SPI;
    }

    @Override
    public void start() {
        gic.start(core);
        route(FIRST_LINE + VIRTUAL_TIMER, TICK_PRIORITY);
        mask(0);
    }

    @Override
    public void route(int number, int priority) {
        Interrupt interrupt = gic.interrupt(core, intid(number));
        if (priority != DISABLED) {
            interrupt.setGroup(Group.ONE);
            interrupt.setPriority(inGic(priority));
            interrupt.setRoute(core);
        }
        interrupt.setEnabled(priority != DISABLED);
    }

    @Override
    public void raise(int interrupt) {
        gic.interrupt(core, interrupt).setPending(true);
    }

    @Override
    public void mask(int priority) {
        cpu.setPriorityMask(inGic(priority));
    }

    @Override
    public int acknowledge() {
        int intid = cpu.acknowledge(Group.ONE);
        if (intid == VIRTUAL_TIMER) {
            cpu.end(Group.ONE, intid);
            return TICK;
        } else if (intid == Gic.SPURIOUS) {
            return NOTHING;
        }
        return intid < SOFTWARE_INTERRUPTS ? intid : FIRST_LINE + intid;
    }

    @Override
    public void finish(int interrupt) {
        cpu.end(Group.ONE, intid(interrupt));
    }

    private static int intid(int interrupt) {
        return interrupt < FIRST_LINE ? interrupt : interrupt - FIRST_LINE;
    }

    /** To the GIC, smaller is more urgent. */
    private static int inGic(int priority) {
        return 0xF0 - (0x10 * priority);
    }

    /** The GIC holds it all. */
    @Override
    public void exchange(State state) {}
}
