package hirtos.emu.arm.cpu;

import hirtos.emu.arm.isa.SystemActions.SystemRegister;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.state.Inspectable;

/** One core's side of the GIC: its CPU interface and its private interrupts. It resets and saves its own state. */
public interface InterruptController extends Inspectable {
    /** The bits of {@link #signals}. */
    int IRQ = 1;

    int FIQ = 2;
    int VIRTUAL_IRQ = 4;
    int VIRTUAL_FIQ = 8;

    /** What a write gives when it has been done. */
    long DONE = 0;

    /** What an access gives when it has not been done. */
    long UNDEFINED = -1;

    long TRAPS_TO_HYP = -2;

    /** The exception level of an access, 1 or 2, and HCR.IMO and HCR.FMO as they take effect. */
    record Origin(int level, boolean imo, boolean fmo) {}

    /** What is being signalled to the core. The core asks after each change, and applies its own masks and routing. */
    int signals();

    /** {@code listener} must be called whenever {@link #signals} may have changed, except while restoring. */
    void onSignalChange(Runnable listener);

    /** The wire for a PPI: 30, 27 and 26 for the physical, virtual and Hyp timers, and 23 for the PMU. */
    InterruptLine privateLine(int intid);

    /**
     * Reads an ICC, ICV or ICH register. The core passes on ICC_PMR and everything in c12 that it does not know, once
     * it has refused EL0 and applied the HSTR.
     *
     * @return the value, zero-extended, or {@link #UNDEFINED} or {@link #TRAPS_TO_HYP}
     */
    long read(SystemRegister register, Origin origin);

    /** Gives {@link #DONE}, {@link #UNDEFINED} or {@link #TRAPS_TO_HYP}. */
    long write(SystemRegister register, Origin origin, long value);
}
