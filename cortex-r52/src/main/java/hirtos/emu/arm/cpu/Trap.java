package hirtos.emu.arm.cpu;

/**
 * An exception that is about to be taken.
 *
 * @param level the exception level that it goes to, 1 or 2
 * @param syndrome what the HSR gets if it goes to EL2; an abort's DFSR or IFSR is made from this too
 * @param address an abort's fault address
 */
public record Trap(Kind kind, int level, int syndrome, int address) {
    /** The kinds, with their vector, their mode at EL1, and how far their link value there is past the return address. */
    public enum Kind {
        UNDEFINED(0x04, Mode.UNDEFINED, 4),
        SUPERVISOR_CALL(0x08, Mode.SUPERVISOR, 0),
        HYPERVISOR_CALL(0x08, Mode.HYP, 0),
        BREAKPOINT(0x0C, Mode.ABORT, 4),
        PREFETCH_ABORT(0x0C, Mode.ABORT, 4),
        DATA_ABORT(0x10, Mode.ABORT, 8),
        /** An instruction that the hypervisor has asked to see. */
        HYP_TRAP(0x14, Mode.HYP, 0),
        IRQ(0x18, Mode.IRQ, 4),
        FIQ(0x1C, Mode.FIQ, 4),
        VIRTUAL_ABORT(0x10, Mode.ABORT, 8),
        VIRTUAL_IRQ(0x18, Mode.IRQ, 4),
        VIRTUAL_FIQ(0x1C, Mode.FIQ, 4);

        final int vector;
        final Mode mode;
        final int linkOffset;

        Kind(int vector, Mode mode, int linkOffset) {
            this.vector = vector;
            this.mode = mode;
            this.linkOffset = linkOffset;
        }

        public boolean isInterrupt() {
            return mode == Mode.IRQ || mode == Mode.FIQ;
        }

        /** Whether it returns to the instruction after the one that caused it. */
        public boolean isCall() {
            return this == SUPERVISOR_CALL || this == HYPERVISOR_CALL;
        }
    }

    /** The low 16 bits of an SVC's or HVC's immediate. */
    public int immediate() {
        return syndrome & 0xFFFF;
    }

    /** One of the classes in {@link Syndrome}. */
    public int exceptionClass() {
        return syndrome >>> Syndrome.CLASS_SHIFT;
    }

    /** For an abort, one of the fault status codes in {@link Syndrome}. */
    public int faultStatus() {
        return exceptionClass() == Syndrome.PC_ALIGNMENT ? Syndrome.ALIGNMENT_FAULT : syndrome & 0x3F;
    }

    /** Whether a data abort was for a write. */
    public boolean isWrite() {
        return (syndrome & Syndrome.WRITE) != 0;
    }
}
