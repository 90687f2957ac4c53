package hirtos.emu.kernel.port.riscv;

import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.state.State;
import hirtos.emu.kernel.port.InterruptDriver;
import hirtos.emu.riscv.Cause;
import hirtos.emu.riscv.Csr;
import hirtos.emu.riscv.CsrFile;
import hirtos.emu.riscv.Hart;
import hirtos.emu.riscv.virt.Clint;
import hirtos.emu.riscv.virt.VirtBoard;

/**
 * The interrupt controllers of {@code rv32-virt}. Lines come through the PLIC, whose priorities are ours. The CLINT has
 * one software interrupt for each hart and no priorities, so the driver keeps it raised while one of ours is due.
 */
final class VirtInterrupts implements InterruptDriver {
    private static final int SOURCES = 96;
    private static final int ENABLES = 0x2000;
    private static final int ENABLES_STRIDE = 0x100;
    private static final int THRESHOLD = 0x20_0000;
    private static final int THRESHOLD_STRIDE = 0x2000;

    private final Bus bus;
    private final CsrFile csrs;
    private final int msip;
    private final int enables;
    private final int threshold;
    private final int claim;

    private final int[] softwarePriorities = new int[SOFTWARE_INTERRUPTS];
    private int softwarePending;
    private int mask;

    VirtInterrupts(Bus bus, Hart hart) {
        this.bus = bus;
        this.csrs = hart.csrs();
        this.msip = VirtBoard.CLINT + Clint.MSIP + (4 * hart.id());
        this.enables = VirtBoard.PLIC + ENABLES + (ENABLES_STRIDE * hart.id());
        this.threshold = VirtBoard.PLIC + THRESHOLD + (THRESHOLD_STRIDE * hart.id());
        this.claim = threshold + 4;
    }

    @Override
    public boolean hasLine(int line) {
        return line > 0 && line < SOURCES;
    }

    @Override
    public boolean isShared(int line) {
        return true;
    }

    @Override
    public void start() {
        mask(0);
        csrs.write(
                Csr.MIE, Cause.TIMER_INTERRUPT.bit() | Cause.SOFTWARE_INTERRUPT.bit() | Cause.EXTERNAL_INTERRUPT.bit());
    }

    /** A line is disabled by its priority: the PLIC would ignore the completion of one whose enable bit is clear. */
    @Override
    public void route(int interrupt, int priority) {
        if (interrupt < FIRST_LINE) {
            softwarePriorities[interrupt] = priority;
            signalSoftware();
            return;
        }
        int source = interrupt - FIRST_LINE;
        int word = enables + (4 * (source / Integer.SIZE));
        bus.write(VirtBoard.PLIC + (4 * source), 4, priority);
        bus.write(word, 4, bus.read(word, 4) | (1 << source));
    }

    @Override
    public void raise(int interrupt) {
        softwarePending |= 1 << interrupt;
        signalSoftware();
    }

    @Override
    public void mask(int priority) {
        mask = priority;
        bus.write(threshold, 4, Math.min(priority, HIGHEST_PRIORITY));
        signalSoftware();
    }

    @Override
    public int acknowledge() {
        if (isPending(Cause.TIMER_INTERRUPT)) {
            return TICK;
        }
        int software = dueSoftware();
        // With its threshold at the software interrupt's priority, the PLIC signals only a line that is more urgent.
        bus.write(threshold, 4, software == NOTHING ? Math.min(mask, HIGHEST_PRIORITY) : softwarePriorities[software]);
        int interrupt = software;
        if (isPending(Cause.EXTERNAL_INTERRUPT)) {
            interrupt = FIRST_LINE + bus.read(claim, 4);
        } else if (software != NOTHING) {
            softwarePending &= ~(1 << software);
        }
        mask(mask);
        return interrupt;
    }

    @Override
    public void finish(int interrupt) {
        if (interrupt >= FIRST_LINE) {
            bus.write(claim, 4, interrupt - FIRST_LINE);
        }
    }

    private boolean isPending(Cause cause) {
        return (csrs.read(Csr.MIP) & cause.bit()) != 0;
    }

    private int dueSoftware() {
        int best = NOTHING;
        int above = mask;
        for (int interrupt = 0; interrupt < SOFTWARE_INTERRUPTS; interrupt++) {
            if ((softwarePending & (1 << interrupt)) != 0 && softwarePriorities[interrupt] > above) {
                best = interrupt;
                above = softwarePriorities[interrupt];
            }
        }
        return best;
    }

    private void signalSoftware() {
        bus.write(msip, 4, dueSoftware() == NOTHING ? 0 : 1);
    }

    @Override
    public void exchange(State state) {
        state.each(softwarePriorities);
        softwarePending = state.of(softwarePending);
        mask = state.of(mask);
    }
}
