package hirtos.emu.riscv;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.function.LongSupplier;

/** The values of a hart's CSRs, and which of their bits can be written. */
public final class CsrFile implements Stateful {
    public static final int STATUS_MIE = 1 << 3;
    public static final int STATUS_MPIE = 1 << 7;
    public static final int STATUS_MPP = 3 << 11;
    public static final int STATUS_MPRV = 1 << 17;
    public static final int STATUS_TW = 1 << 21;

    /** RV32 with I, M, C and user mode. */
    private static final int ISA = 0x4010_1104;

    private static final int INTERRUPTS = 1 << 3 | 1 << 7 | 1 << 11;

    int enabled;
    int pending;
    int vector;
    private int counterEnable;

    private final Hart hart;
    private final Counter cycle;
    private final Counter instret;
    private LongSupplier time = () -> 0;

    CsrFile(Hart hart) {
        this.hart = hart;
        this.cycle = new Counter(() -> hart.cycles);
        this.instret = new Counter(() -> hart.instructions);
    }

    /** Connects the time CSR to the platform's timer. */
    public void connectTime(LongSupplier mtime) {
        time = mtime;
    }

    /** Bits 11:10 of a CSR's number say whether it is read-only, and 9:8 the least privilege that reaches it. */
    boolean allows(int number, boolean user, boolean write) {
        if (Csr.at(number) == null || (write && number >> 10 == 3)) {
            return false;
        }
        return !user || ((number >> 8 & 3) == 0 && (counterEnable >> (number & 31) & 1) != 0);
    }

    int status() {
        return get(CsrSlots.STATUS);
    }

    int get(Expr.Slot slot) {
        return hart.slots[slot.index()];
    }

    /** Changes a register as the hart itself does, with none of the rules for a write. */
    void set(Expr.Slot slot, int value) {
        hart.slots[slot.index()] = value;
    }

    public int read(Csr csr) {
        return read(csr, 0);
    }

    /** Reads the register {@code index} places after the first of its name. */
    int read(Csr csr, int index) {
        return switch (csr) {
            case MSTATUS -> get(CsrSlots.STATUS);
            case MISA -> ISA;
            case MIE -> enabled;
            case MIP -> pending;
            case MTVEC -> vector;
            case MCOUNTEREN -> counterEnable;
            case MCOUNTINHIBIT -> (cycle.isInhibited() ? 1 : 0) | (instret.isInhibited() ? 4 : 0);
            case MSCRATCH -> get(CsrSlots.SCRATCH);
            case MEPC -> get(CsrSlots.EPC);
            case MCAUSE -> get(CsrSlots.CAUSE);
            case MTVAL -> get(CsrSlots.TVAL);
            case PMPCFG -> hart.pmp().configWord(index);
            case PMPADDR -> hart.pmp().address(index);
            case MCYCLE, CYCLE -> (int) cycle.value();
            case MCYCLEH, CYCLEH -> (int) (cycle.value() >> 32);
            case MINSTRET, INSTRET -> (int) instret.value();
            case MINSTRETH, INSTRETH -> (int) (instret.value() >> 32);
            case TIME -> (int) time.getAsLong();
            case TIMEH -> (int) (time.getAsLong() >> 32);
            case MHARTID -> hart.id();
            // Zero is how a hart says that it has no such identity, counter, trigger or option.
            case MSTATUSH, MENVCFG, MENVCFGH, MHPMEVENT, MHPMCOUNTER, MHPMCOUNTERH, TSELECT, TDATA -> 0;
            case HPMCOUNTER, HPMCOUNTERH, MVENDORID, MARCHID, MIMPID, MCONFIGPTR -> 0;
            // A hart with a CLIC keeps these itself.
            case MTVT, MNXTI, MINTTHRESH, MSCRATCHCSW, MSCRATCHCSWL, MINTSTATUS -> 0;
        };
    }

    public void write(Csr csr, int value) {
        write(csr, 0, value);
    }

    void write(Csr csr, int index, int value) {
        switch (csr) {
            case MSTATUS -> writeStatus(value);
            case MIE -> enabled = value & INTERRUPTS;
            case MTVEC -> vector = (value & 2) == 0 ? value : vector;
            case MCOUNTEREN -> counterEnable = value & 7;
            case MCOUNTINHIBIT -> {
                cycle.inhibit((value & 1) != 0);
                instret.inhibit((value & 4) != 0);
            }
            case MSCRATCH -> set(CsrSlots.SCRATCH, value);
            case MEPC -> set(CsrSlots.EPC, value & ~1);
            case MCAUSE -> set(CsrSlots.CAUSE, value);
            case MTVAL -> set(CsrSlots.TVAL, value);
            case PMPCFG -> hart.pmp().setConfigWord(index, value);
            case PMPADDR -> hart.pmp().setAddress(index, value);
            case MCYCLE, MCYCLEH -> cycle.writeHalf(csr == Csr.MCYCLEH, value);
            case MINSTRET, MINSTRETH -> instret.writeHalf(csr == Csr.MINSTRETH, value);
            case MHPMEVENT -> warnIfUsed(value, "event counters");
            case TDATA -> warnIfUsed(value, "debug triggers");
            default -> {}
        }
    }

    private void warnIfUsed(int value, String what) {
        if (value != 0) {
            hart.warn(what + " are not modelled: their CSRs read as zero");
        }
    }

    /** MPP holds only the modes that exist; any other becomes user mode. */
    private void writeStatus(int value) {
        int previousMode = (value & STATUS_MPP) == STATUS_MPP ? STATUS_MPP : 0;
        set(CsrSlots.STATUS, (value & (STATUS_MIE | STATUS_MPIE | STATUS_MPRV | STATUS_TW)) | previousMode);
        hart.selectAccessTable();
    }

    /** The interrupt lines belong to their devices, and stay as they are. */
    void reset() {
        set(CsrSlots.STATUS, 0);
        enabled = 0;
        vector = 0;
        set(CsrSlots.CAUSE, 0);
        counterEnable = 0;
        cycle.reset();
        instret.reset();
    }

    @Override
    public void exchange(State state) {
        for (Expr.Slot slot : CsrSlots.REGISTERS) {
            set(slot, state.of(get(slot)));
        }
        enabled = state.of(enabled);
        pending = state.of(pending);
        vector = state.of(vector);
        counterEnable = state.of(counterEnable);
        cycle.exchange(state);
        instret.exchange(state);
    }
}
