package hirtos.emu.riscv;

import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.ir.Decoder;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.state.Inspectable;
import hirtos.emu.core.state.State;
import hirtos.emu.core.time.Clock;
import java.util.List;

/**
 * A hart with a {@link Clic}, which takes the place of {@code mie} and {@code mip} while {@code mtvec} is in CLIC mode.
 * Section numbers are those of the draft of 2023-09-01.
 */
public final class ClicHart extends Hart {
    private static final int CLIC_MODE = 3;
    private static final int ALIGNMENT = 64;

    // Fields of mcause.
    private static final int INTERRUPT_AND_CODE = 0x8000_0FFF;
    private static final int IN_TABLE_FETCH = 1 << 30;
    private static final int MPP_SHIFT = 28 - 11;
    private static final int MPIE_SHIFT = 27 - 7;
    private static final int PREVIOUS_LEVEL_SHIFT = 16;

    private final Clic clic;
    private int vectorTable;
    private int threshold;
    private int level;
    private int previousLevel;
    private boolean inTableFetch;

    public ClicHart(int id, Clock clock, Machine machine, Decoder decoder) {
        super(id, clock, machine, decoder);
        clic = new Clic(id, machine.warnings(), this::interruptsChanged);
    }

    public Clic clic() {
        return clic;
    }

    /** For a kernel that intercepts every trap, and so needs no vectors. */
    public void enterClicMode() {
        setVector((csrs().vector & -ALIGNMENT) | CLIC_MODE);
        interruptsChanged();
    }

    /** As {@code mintthresh}, it holds interrupts back only from machine mode. */
    public void setThreshold(int newThreshold) {
        threshold = newThreshold & 0xFF;
        interruptsChanged();
    }

    /** The standard interrupts are also the CLIC's inputs of the same numbers. */
    @Override
    public InterruptLine line(Cause interrupt) {
        InterruptLine standard = super.line(interrupt);
        InterruptLine input = clic.input(interrupt.number());
        return asserted -> {
            standard.set(asserted);
            input.set(asserted);
        };
    }

    @Override
    protected boolean hasController() {
        return (csrs().vector & CLIC_MODE) == CLIC_MODE;
    }

    @Override
    protected boolean extendsCause() {
        return hasController();
    }

    /** Sections 3.9.1 and 3.9.3. */
    @Override
    protected int requested() {
        if (!hasController()) {
            return super.requested();
        }
        return highestAbove(inUserMode() ? 0 : Math.max(level, threshold));
    }

    @Override
    protected long requests() {
        return hasController() ? clic.requests() : super.requests();
    }

    private int highestAbove(int floor) {
        int id = clic.highest();
        return id != NO_INTERRUPT && clic.levelOf(id) > floor ? id : NO_INTERRUPT;
    }

    @Override
    protected void enterHandler(Cause cause, int value) {
        if (!hasController()) {
            super.enterHandler(cause, value);
            return;
        }
        int newLevel = cause.isInterrupt() ? clic.levelOf(value) : inUserMode() ? 0 : level;
        previousLevel = level;
        level = newLevel;
        inTableFetch = false;
        if (cause.isInterrupt() && clic.has(value, Clic.VECTORED)) {
            enterVectored(cause, value);
        } else {
            super.enterHandler(cause, value);
        }
    }

    /** Section 6.2.1. */
    private void enterVectored(Cause cause, int id) {
        int slot = slotOf(id);
        if (!canFetch(slot, true) || canHandle(cause, id, bus.ram().readWord(slot) & ~1)) {
            clic.setPending(id, false);
            enter(cause, id, slot);
            followTable();
        }
    }

    /** The program counter is at a slot of the table. If reading it faults, {@code mret} will try again. */
    private void followTable() {
        charge(Timing.VECTOR_FETCH);
        if (canFetch(pc, !inUserMode())) {
            pc = bus.ram().readWord(pc) & ~1;
        } else {
            accessFault(pc, Access.FETCH, true);
            inTableFetch = true;
        }
    }

    private boolean canFetch(int slot, boolean machineMode) {
        return bus.ram().contains(slot, 4)
                && pmp().permitted(slot, Access.FETCH, machineMode).contains(slot, 4);
    }

    private int slotOf(int id) {
        return vectorTable + (4 * id);
    }

    @Override
    protected void returned() {
        if (hasController()) {
            level = previousLevel;
            threshold = inUserMode() ? 0 : threshold;
            if (inTableFetch) {
                pc &= ~3;
                followTable();
            }
        }
    }

    @Override
    protected long exchangeCsr(int number, CsrAccess access) {
        Csr csr = Csr.at(number);
        if (csr == null || !csrs().allows(number, inUserMode(), access.writes())) {
            return ILLEGAL;
        }
        boolean fromMachineMode = (csrs().status() & CsrFile.STATUS_MPP) != 0;
        int old = switch (csr) {
            case MTVEC -> csrs().vector;
            case MTVT -> vectorTable;
            case MINTTHRESH -> threshold;
            case MINTSTATUS -> level << 24;
            case MNXTI -> next(access);
            case MSCRATCHCSW -> swapScratchIf(!fromMachineMode, access);
            case MSCRATCHCSWL -> swapScratchIf((previousLevel == 0) != (level == 0), access);
            case MIE, MIP -> hasController() ? 0 : (int) super.exchangeCsr(number, access);
            case MCAUSE -> hasController() ? exchangeCause(access) : (int) super.exchangeCsr(number, access);
            default -> (int) super.exchangeCsr(number, access);
        };
        switch (csr) {
            case MTVEC -> setVector(access.applyTo(old));
            case MTVT -> vectorTable = access.applyTo(old) & -ALIGNMENT;
            case MINTTHRESH -> setThreshold(access.applyTo(old));
            default -> {}
        }
        return Integer.toUnsignedLong(old);
    }

    /** Section 3.7.4. A reserved mode leaves the register as it was. */
    private void setVector(int value) {
        if ((value & CLIC_MODE) == CLIC_MODE) {
            csrs().vector = (value & -ALIGNMENT) | CLIC_MODE;
        } else {
            csrs().write(Csr.MTVEC, value);
        }
        if (!hasController()) {
            previousLevel = 0;
            inTableFetch = false;
        }
    }

    /** Section 3.7.6. */
    private int exchangeCause(CsrAccess access) {
        int status = csrs().status();
        int old = (csrs().get(CsrSlots.CAUSE) & INTERRUPT_AND_CODE)
                | (inTableFetch ? IN_TABLE_FETCH : 0)
                | ((status & CsrFile.STATUS_MPP) << MPP_SHIFT)
                | ((status & CsrFile.STATUS_MPIE) << MPIE_SHIFT)
                | (previousLevel << PREVIOUS_LEVEL_SHIFT);
        int value = access.applyTo(old);
        csrs().set(CsrSlots.CAUSE, value & INTERRUPT_AND_CODE);
        inTableFetch = (value & IN_TABLE_FETCH) != 0;
        previousLevel = (value >> PREVIOUS_LEVEL_SHIFT) & 0xFF;
        int mirrored = ((value >> MPP_SHIFT) & CsrFile.STATUS_MPP) | ((value >> MPIE_SHIFT) & CsrFile.STATUS_MPIE);
        csrs().write(Csr.MSTATUS, (status & ~(CsrFile.STATUS_MPP | CsrFile.STATUS_MPIE)) | mirrored);
        return old;
    }

    /** Sections 3.7.7 and 6.2.5. */
    private int next(CsrAccess access) {
        csrs().write(Csr.MSTATUS, access.applyTo(csrs().status()));
        int id = hasController() ? highestAbove(Math.max(previousLevel, threshold)) : NO_INTERRUPT;
        if (id == NO_INTERRUPT || clic.has(id, Clic.VECTORED)) {
            return 0;
        }
        if (access.writes()) {
            level = clic.levelOf(id);
            csrs().set(CsrSlots.CAUSE, Cause.CONTROLLER_INTERRUPT.codeWith(id));
            if (listener != null) {
                listener.interruptTaken(this, "irq", id);
            }
            clic.setPending(id, false);
        }
        return slotOf(id);
    }

    /** Sections 3.7.10 and 3.7.11. */
    private int swapScratchIf(boolean swaps, CsrAccess access) {
        return swaps ? (int) super.exchangeCsr(Csr.MSCRATCH.number, access) : access.operand();
    }

    @Override
    public void reset(int entry) {
        super.reset(entry);
        vectorTable = 0;
        threshold = 0;
        level = 0;
        previousLevel = 0;
        inTableFetch = false;
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        vectorTable = state.of(vectorTable);
        threshold = state.of(threshold);
        level = state.of(level);
        previousLevel = state.of(previousLevel);
        inTableFetch = state.of(inTableFetch);
    }

    @Override
    protected List<Inspectable.Sheet> interruptSheets() {
        long enabled = 0;
        long pending = 0;
        for (int id = 0; id < Clic.INPUTS; id++) {
            enabled |= clic.isEnabled(id) ? 1L << id : 0;
            pending |= clic.isPending(id) ? 1L << id : 0;
        }
        return List.of(super.interruptSheets().get(0), interruptSheet("CLIC", enabled, pending, clic::levelOf));
    }
}
