package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.AccessTable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds which memory accesses need a look-up in the access table. Accesses near one another in straight-line code,
 * such as a function's saves or a structure's fields, share the look-up of the first. If that fails the interpreter
 * takes over before any of them, so sharing changes no result. A test for a rare case is likewise made only once.
 */
final class AccessChecks {
    /** One look-up, for the bytes from {@code low} to {@code high} relative to the address of its access. */
    static final class Check {
        private final int origin;
        private final int guards;
        int low;
        int high;
        boolean writes;
        boolean shared;

        private Check(int origin, int size, boolean writes, int guards) {
            this.guards = guards;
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
        final List<Check> checks = new ArrayList<>(0);

        /** The bits that tests have shown to be zero. */
        int zeros;
    }

    private record Value(Base base, int offset) {}

    /** What a test for a rare case has in place of a look-up, unless it has been made before. */
    private static final Cover TEST = new Cover(new Check(0, 0, false, 0), true, 0);

    /** What each slot holds. Only those that were learnt in the current {@link #block} count. */
    private final @Nullable Value[] values = new Value[Expr.Slot.FIRST_BULK];

    private final int[] learntIn = new int[values.length];
    private int block = 1;

    /** How many guards there have been. Every access up to the next is sure to follow a look-up, which can be widened for it. */
    private int guards;

    /** The base of constants. */
    private Base zero = new Base();

    private AccessChecks() {}

    /** Fills in each node's {@link Node#covers}. */
    static void place(Plan plan) {
        AccessChecks checks = new AccessChecks();
        for (Node node : plan.nodes()) {
            checks.follow(node);
        }
    }

    private void follow(Node node) {
        if (!node.continuesBlock()) {
            forget();
        }
        boolean guarded = false;
        for (int i = 0; i < node.body.size(); i++) {
            Stmt stmt = node.body.get(i);
            guards += stmt instanceof Stmt.Guard ? 1 : 0;
            guarded |= stmt instanceof Stmt.Guard;
            Cover cover = null;
            if (stmt instanceof Stmt.MemoryAccess access) {
                cover = cover(access, valueOf(access.address()));
            } else if (stmt instanceof Stmt.PerformIf test) {
                cover = isRepeated(test) ? null : TEST;
            }
            if (cover != null) {
                node.covers = node.covers.length == 0 ? new Cover[node.body.size()] : node.covers;
                node.covers[i] = cover;
            }
            Expr.Slot slot = stmt.destination();
            if (slot != null && !slot.isBulk()) {
                learn(slot, stmt instanceof Stmt.Assign assign ? knownValueOf(assign.value()) : null);
            }
        }
        if (guarded) {
            forgetEffectsOf(node);
        }
    }

    /** What a conditional instruction has looked up or set is not known after it. */
    private void forgetEffectsOf(Node node) {
        if (node.covers.length != 0) {
            forget();
        }
        for (int i = 0; i < node.body.size(); i++) {
            Expr.Slot slot = node.body.get(i).destination();
            if (slot != null && !slot.isBulk()) {
                learn(slot, null);
            }
        }
    }

    private void forget() {
        block++;
        zero = new Base();
    }

    private void learn(Expr.Slot slot, @Nullable Value value) {
        values[slot.index()] = value;
        learntIn[slot.index()] = block;
    }

    /** Knows tests of a whole slot, and of the low bits of an address. */
    private boolean isRepeated(Stmt.PerformIf test) {
        Expr tested = test.condition();
        int mask = -1;
        if (tested instanceof Expr.Binary and && and.op() == Op.AND && and.right() instanceof Expr.Const bits) {
            tested = and.left();
            mask = bits.value();
        }
        Value value = valueOf(tested);
        if ((mask & (mask + 1)) != 0 || (value.offset & mask) != 0) {
            return false;
        }
        boolean repeated = (value.base.zeros & mask) == mask;
        value.base.zeros |= mask;
        return repeated;
    }

    private Cover cover(Stmt.MemoryAccess access, Value address) {
        boolean write = access instanceof Stmt.Store;
        for (int i = 0; i < address.base.checks.size(); i++) {
            Check check = address.base.checks.get(i);
            if (check.absorb(address.offset, access.size(), write, check.guards == guards)) {
                check.shared = true;
                return new Cover(check, false, address.offset - check.origin);
            }
        }
        Check check = new Check(address.offset, access.size(), write, guards);
        address.base.checks.add(check);
        return new Cover(check, true, 0);
    }

    private Value valueOf(Expr expr) {
        Value value = knownValueOf(expr);
        return value == null ? new Value(new Base(), 0) : value;
    }

    private @Nullable Value knownValueOf(Expr expr) {
        if (expr.base() instanceof Expr.Slot slot && !slot.isBulk()) {
            Value value = learntIn[slot.index()] == block ? values[slot.index()] : null;
            if (value == null) {
                value = new Value(new Base(), 0);
                learn(slot, value);
            }
            return expr.displacement() == 0 ? value : new Value(value.base, value.offset + expr.displacement());
        }
        return expr instanceof Expr.Const constant ? new Value(zero, constant.value()) : null;
    }
}
