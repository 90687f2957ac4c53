package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.AccessTable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Finds which memory accesses need a look-up in the access table. Accesses near one another in straight-line code,
 * such as a function's saves or a structure's fields, share the look-up of the first. If that fails the interpreter
 * takes over before any of them, so sharing changes no result. A test for a rare case is likewise made only once.
 */
final class AccessChecks {
    /** One look-up, for the bytes from {@code low} to {@code high} relative to the address of its access. */
    static final class Check {
        private final int origin;
        int low;
        int high;
        boolean writes;
        boolean shared;

        private Check(int origin, int size, boolean writes) {
            this.origin = origin;
            this.high = size;
            this.writes = writes;
        }

        /** Extends it over another access if that keeps it short enough, or only confirms it if it is not open. */
        private boolean absorb(int offset, int size, boolean write, boolean open) {
            long newLow = Math.min(low, (long) (offset - origin));
            long newHigh = Math.max(high, (long) (offset - origin) + size);
            if (!open || newHigh - newLow > AccessTable.MAX_SPAN) {
                return newLow == low && newHigh == high && (writes || !write);
            }
            low = (int) newLow;
            high = (int) newHigh;
            writes |= write;
            return true;
        }
    }

    /** The look-up for an access, which comes just before it if it is the first, and how far it is from the first. */
    record Cover(Check check, boolean isFirst, int distance) {}

    /** An unknown value that slots hold at known distances, and the look-ups made for addresses near it. */
    private static final class Base {
        final List<Check> checks = new ArrayList<>();

        /** The bits that tests have shown to be zero. */
        int zeros;
    }

    private record Value(Base base, int offset) {}

    private final Set<Stmt> repeatedTests = Collections.newSetFromMap(new IdentityHashMap<>());

    private final IdentityHashMap<Stmt, Cover> covers = new IdentityHashMap<>();
    private final Map<Integer, Value> values = new HashMap<>();

    /** Look-ups that every later access so far is sure to follow, and that can therefore be widened for it. */
    private final Set<Check> open = new HashSet<>();

    /** The base of constants. */
    private Base zero = new Base();

    AccessChecks(Plan plan) {
        for (Node node : plan.nodes()) {
            if (!node.continuesBlock()) {
                forget();
            }
            boolean guarded = false;
            boolean learnt = false;
            for (Stmt stmt : node.body) {
                if (stmt instanceof Stmt.Guard) {
                    guarded = true;
                    open.clear();
                } else {
                    learnt |= guarded && !(stmt instanceof Stmt.Jump);
                    follow(stmt);
                }
            }
            if (learnt) {
                forget();
            }
        }
    }

    private void forget() {
        values.clear();
        zero = new Base();
    }

    /** Whether a statement starts with a test that may hand its instruction back. */
    boolean mayLeaveAt(Stmt stmt) {
        return stmt instanceof Stmt.PerformIf
                ? !repeatedTests.contains(stmt)
                : stmt instanceof Stmt.MemoryAccess access && of(access).isFirst();
    }

    Cover of(Stmt.MemoryAccess access) {
        return Objects.requireNonNull(covers.get(access));
    }

    private void follow(Stmt stmt) {
        if (stmt instanceof Stmt.MemoryAccess access) {
            cover(access, valueOf(access.address()));
        }
        if (stmt instanceof Stmt.Assign assign) {
            values.put(assign.slot().index(), valueOf(assign.value()));
        } else if (stmt instanceof Stmt.Load load) {
            values.remove(load.slot().index());
        } else if (stmt instanceof Stmt.PerformIf test) {
            note(test);
        }
    }

    /** Knows tests of a whole slot, and of the low bits of an address. */
    private void note(Stmt.PerformIf test) {
        Expr tested = test.condition();
        int mask = -1;
        if (tested instanceof Expr.Binary and && and.op() == Op.AND && and.right() instanceof Expr.Const bits) {
            tested = and.left();
            mask = bits.value();
        }
        Value value = valueOf(tested);
        if ((mask & (mask + 1)) == 0 && (value.offset & mask) == 0) {
            if ((value.base.zeros & mask) == mask) {
                repeatedTests.add(test);
            }
            value.base.zeros |= mask;
        }
    }

    private void cover(Stmt.MemoryAccess access, Value address) {
        boolean write = access instanceof Stmt.Store;
        for (Check check : address.base.checks) {
            if (check.absorb(address.offset, access.size(), write, open.contains(check))) {
                check.shared = true;
                covers.put(access, new Cover(check, false, address.offset - check.origin));
                return;
            }
        }
        Check check = new Check(address.offset, access.size(), write);
        address.base.checks.add(check);
        open.add(check);
        covers.put(access, new Cover(check, true, 0));
    }

    private Value valueOf(Expr expr) {
        if (expr.base() instanceof Expr.Slot slot && !slot.isBulk()) {
            Value value = values.computeIfAbsent(slot.index(), index -> new Value(new Base(), 0));
            return new Value(value.base, value.offset + expr.displacement());
        }
        return expr instanceof Expr.Const constant ? new Value(zero, constant.value()) : new Value(new Base(), 0);
    }
}
