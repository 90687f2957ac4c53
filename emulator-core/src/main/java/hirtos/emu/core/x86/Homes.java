package hirtos.emu.core.x86;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Stmt;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Where each slot is: in a host register or in the frame. A temporary lives in the guest register that it ends up in,
 * if it can, and otherwise in RDX if that is free.
 */
public final class Homes {
    private final @Nullable Operand[] homes = new Operand[Expr.Slot.COUNT];

    /** The last statement of the instruction that needs what is in RDX. */
    private int busyUntil = -1;

    /** The guest registers that temporaries of the instruction have moved into. */
    private long lent;

    private int statement;
    private boolean usesBulk;

    private Allocation allocation;
    private int held;

    /** The registers that are held, but that the frame has as well. */
    private int clean;

    public Homes(Allocation first) {
        allocation = first;
        hold(first);
    }

    public Allocation allocation() {
        return allocation;
    }

    /** The set of guest registers that are in the host's. */
    public int held() {
        return held;
    }

    /** The code from here on is reached with this allocation. */
    public void expect(Allocation next) {
        clean = 0;
        if (next.slots() != allocation.slots()) {
            hold(next);
        }
    }

    /** Writes the moves to another allocation, which leave the host's flags as they are. */
    public void change(Assembler out, Allocation next) {
        if (next.slots() == allocation.slots()) {
            return;
        }
        for (int i = 0; i < Allocation.SIZE; i++) {
            if (next.slot(i) != allocation.slot(i) && ((clean >> allocation.slot(i)) & 1) == 0) {
                out.store(Frame.of(allocation.slot(i)), Frame.GUESTS.get(i));
            }
        }
        for (int i = 0; i < Allocation.SIZE; i++) {
            if (next.slot(i) != allocation.slot(i)) {
                out.move(Frame.GUESTS.get(i), Frame.of(next.slot(i)));
                clean |= 1 << next.slot(i);
            }
        }
        hold(next);
    }

    /** A set of registers is about to be written. */
    public void soil(int registers) {
        clean &= ~registers;
    }

    private void hold(Allocation next) {
        for (int i = 0; i < Allocation.SIZE; i++) {
            homes[allocation.slot(i)] = null;
        }
        for (int i = 0; i < Allocation.SIZE; i++) {
            homes[next.slot(i)] = Frame.GUESTS.get(i);
        }
        allocation = next;
        held = next.held();
    }

    /** Whether any code so far has needed the bulk slots. */
    public boolean usesBulk() {
        return usesBulk;
    }

    public Operand of(Expr.Slot slot) {
        Operand home = homes[slot.index()];
        if (home == null) {
            home = Frame.of(slot.index());
            homes[slot.index()] = home;
            usesBulk |= slot.isBulk();
        }
        return home;
    }

    Address ofBulk(int slot) {
        usesBulk = true;
        return Frame.of(slot);
    }

    boolean isRdxBusy() {
        return statement <= busyUntil;
    }

    /**
     * Comes before each statement of an instruction, and houses any temporary that it sets. Gives false if nothing reads
     * that temporary.
     */
    public boolean prepare(List<Stmt> body, int index, IntPredicate mayLeave) {
        statement = index;
        if (index == 0) {
            busyUntil = -1;
            lent = 0;
        }
        Expr.Slot slot = body.get(index).destination();
        if (slot == null || !slot.isTemporary() || slot.isSpare()) {
            return true;
        }
        int lastUse = index;
        for (int i = index + 1; i < body.size(); i++) {
            lastUse = body.get(i).reads(slot) ? i : lastUse;
        }
        for (int i = 0; i < index; i++) {
            if (lastUse != index && slot.equals(body.get(i).destination())) {
                return true;
            }
        }
        Expr.Slot register = finalHome(body, index, lastUse, mayLeave);
        if (register != null) {
            lent |= register.bit();
            homes[slot.index()] = of(register);
        } else if (busyUntil <= index && lastUse != index) {
            busyUntil = lastUse;
            homes[slot.index()] = Register.RDX;
        } else {
            homes[slot.index()] = null;
        }
        return lastUse != index;
    }

    /** The register that a temporary is copied to, if nothing could tell that it was there from the start. */
    private Expr.@Nullable Slot finalHome(List<Stmt> body, int set, int lastUse, IntPredicate mayLeave) {
        Expr.Slot temporary = body.get(set).destination();
        for (int copy = set + 1; copy <= lastUse; copy++) {
            Stmt stmt = body.get(copy);
            if (stmt instanceof Stmt.Guard || mayLeave.test(copy)) {
                return null;
            }
            if (stmt instanceof Stmt.Assign assign
                    && assign.value().equals(temporary)
                    && assign.slot().index() < Expr.Slot.REGISTERS) {
                Expr.Slot register = assign.slot();
                for (int i = set + 1; i <= lastUse; i++) {
                    Expr.Slot written = i == copy ? null : body.get(i).destination();
                    if ((i < copy && body.get(i).reads(register))
                            || register.equals(written)
                            || (written != null && written.equals(temporary))) {
                        return null;
                    }
                }
                return (lent & register.bit()) == 0 ? register : null;
            }
        }
        return null;
    }
}
