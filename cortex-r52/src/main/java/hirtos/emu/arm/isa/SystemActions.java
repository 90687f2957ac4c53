package hirtos.emu.arm.isa;

import hirtos.emu.core.ir.Effect;
import hirtos.emu.core.memory.Access;

/**
 * What instructions ask of the core. Each is called in the interpreter, after the instruction has passed its condition,
 * with the program counter and IT state still the instruction's own. Each checks privilege and traps for itself.
 */
public interface SystemActions {
    /** A coprocessor 14 or 15 register. A 64-bit one has no {@code crn} or {@code opc2}, and they are zero. */
    record SystemRegister(int coprocessor, int opc1, int crn, int crm, int opc2, boolean wide) {
        /** Whether it is the TPIDRURW or the TPIDRURO. */
        boolean isThreadPointer() {
            return coprocessor == 15 && opc1 == 0 && crn == 13 && crm == 0 && (opc2 == 2 || opc2 == 3);
        }
    }

    Effect.Flow undefined();

    /** Ends the run if there is nothing but zeroes around the current instruction. */
    Effect.Flow stopInEmptyPage();

    /** An instruction that the processor has and we do not model. The user is told, and it is UNDEFINED. */
    Effect.Flow notModelled(String what);

    Effect.Flow alignmentFault(int address, Access access);

    /** An instruction found {@link Slots#FLOATING_POINT_OFF} or, for {@code simd}, {@link Slots#SIMD_OFF} set. */
    Effect.Flow floatingPointTrap(boolean simd);

    Effect.Flow supervisorCall(int immediate);

    Effect.Flow hypervisorCall(int immediate);

    Effect.Flow breakpoint(int immediate);

    Effect.Flow halt(int immediate);

    Effect.Flow waitForInterrupt();

    Effect.Flow waitForEvent();

    Effect.Flow sendEvent(boolean localOnly);

    /** MRS. */
    Effect.Flow readSavedStatus(int rd);

    /** MSR. {@code byteMask} is the instruction's four-bit mask. */
    Effect.Flow writeStatus(int value, int byteMask, boolean spsr);

    /** MRS of a banked register. {@code sysm} is M:M1. */
    Effect.Flow readBanked(int rd, int sysm, boolean spsr);

    Effect.Flow writeBanked(int value, int sysm, boolean spsr);

    /** CPS. The A, I and F bits to set and to clear are where the CPSR has them; {@code mode} is -1 for no change. */
    Effect.Flow changeState(int set, int clear, int mode);

    Effect.Flow setEndianness(boolean big);

    /**
     * Comes first in SUBS PC, SRS, RFE and the loads and stores marked ^, and traps where they are not allowed.
     *
     * @param needsSpsr false for RFE, which System mode may use
     */
    Effect.Flow requireExceptionMode(boolean needsSpsr);

    /** The SPSR of the current mode, which has one. */
    int savedStatus();

    /** R0 to R14 as {@code mode} sees them. A mode that cannot be reached from here means the current one. */
    int bankedRegister(int mode, int register);

    void setBankedRegister(int mode, int register, int value);

    /** The end of every exception return but ERET. */
    Effect.Flow returnFromException(int address, int status);

    /** ERET, and in T32 its twin SUBS PC, LR, #0. */
    Effect.Flow exceptionReturn();

    /** As {@code Cpu.load}, with the rights of EL0. In Hyp mode it is UNDEFINED, which also counts as trapped. */
    long loadUnprivileged(int address, int size);

    boolean storeUnprivileged(int address, int size, int value);

    /** Ends a store-exclusive that the monitor does not allow, with 1 in R{@code status}. */
    Effect.Flow refuseExclusive(int status);

    /** MRC and MRRC. For MRC {@code rt2} is 0, and an {@code rt} of 15 means N, Z, C and V. */
    Effect.Flow readSystemRegister(SystemRegister register, int rt, int rt2);

    /** Whether that read is one that a wait may be foreseen from: see {@link Effect.Reading}. */
    boolean isMonotonic(SystemRegister register);

    /** MCR and MCRR. */
    Effect.Flow writeSystemRegister(SystemRegister register, int rt, int rt2);

    /** VMRS and VMSR of any register but the FPSCR. {@code register} is the instruction's field. */
    Effect.Flow accessFloatingPointControl(int register, int rt, boolean read);
}
