package hirtos.emu.riscv;

import hirtos.emu.core.ir.Expr;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The CSRs that every trap handler and critical section uses. They are slots, so that translated code can reach them
 * whenever that has no further effect.
 */
final class CsrSlots {
    static final Expr.Slot STATUS = slot(0);
    static final Expr.Slot SCRATCH = slot(1);
    static final Expr.Slot EPC = slot(2);
    static final Expr.Slot CAUSE = slot(3);
    static final Expr.Slot TVAL = slot(4);
    static final List<Expr.Slot> REGISTERS = List.of(STATUS, SCRATCH, EPC, CAUSE, TVAL);

    /** The hart keeps this non-zero while it must see every access: in user mode, or for a listener. */
    static final Expr.Slot CLOSED = slot(5);

    /** The same for {@code mcause}, which has more to it under some interrupt controllers. */
    static final Expr.Slot CAUSE_CLOSED = slot(6);

    /** The hart keeps {@code mstatus.MIE} set here while setting it there would let an interrupt in. */
    static final Expr.Slot AWAITED = slot(7);

    static final int COUNT = 8;

    private CsrSlots() {}

    static Expr.@Nullable Slot of(int number) {
        Csr csr = Csr.at(number);
        return csr == null
                ? null
                : switch (csr) {
                    case MSTATUS -> STATUS;
                    case MSCRATCH -> SCRATCH;
                    case MEPC -> EPC;
                    case MCAUSE -> CAUSE;
                    case MTVAL -> TVAL;
                    default -> null;
                };
    }

    /** Non-zero if giving a register this value, which may be the one that it has, is the hart's business. */
    static Expr needsHart(Expr.Slot register, Expr value) {
        if (register.equals(STATUS) && !value.equals(STATUS)) {
            Expr changed = value.xor(STATUS).and(~(CsrFile.STATUS_MIE | CsrFile.STATUS_MPIE));
            return changed.or(value.and(AWAITED)).or(CLOSED);
        }
        return register.equals(CAUSE) ? CAUSE_CLOSED : CLOSED;
    }

    private static Expr.Slot slot(int number) {
        return new Expr.Slot(Expr.Slot.FIRST_BULK + number);
    }
}
