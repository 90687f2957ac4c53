package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.AccessTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds which memory accesses need a look-up in the access table. Accesses near one another, such as a function's saves
 * or a structure's fields, share the look-up of one that is on every path to them. If that fails the interpreter takes
 * over before any of them, so sharing changes no result. A test for a rare case is likewise made only once.
 */
final class AccessChecks {
    /** One look-up, for the bytes from {@code low} to {@code high} relative to the address of its access. */
    static final class Check {
        private final Node node;
        private final int origin;
        private final int forks;
        int low;
        int high;
        boolean writes;
        boolean shared;

        private Check(Node node, int origin, int size, boolean writes, int forks) {
            this.node = node;
            this.forks = forks;
            this.origin = origin;
            this.high = size;
            this.writes = writes;
        }

        /**
         * Extends it over another access, if that keeps it short enough. Only a write that is sure to follow makes it one
         * for writing: it would otherwise fail for ever on constant data.
         */
        private boolean absorb(int offset, int size, boolean write, boolean sure) {
            long newLow = Math.min(low, (long) (offset - origin));
            long newHigh = Math.max(high, (long) (offset - origin) + size);
            if (newHigh - newLow > AccessTable.MAX_SPAN || (write && !writes && !sure)) {
                return false;
            }
            low = (int) newLow;
            high = (int) newHigh;
            writes |= write;
            return true;
        }
    }

    /** The look-up for an access, which comes just before it if it is the first, and how far it is from the first. */
    record Cover(Check check, boolean isFirst, int distance) {}

    /** A test has shown some bits to be zero. */
    private record Zeros(Node node, int mask) {}

    /** An unknown value that slots hold at known distances, and the look-ups and tests made for addresses near it. */
    private static final class Base {
        final List<Check> checks = new ArrayList<>(0);
        final List<Zeros> tests = new ArrayList<>(0);
    }

    private record Value(Base base, int offset) {}

    private final Dominators dominators;

    /** What each slot holds. */
    private final @Nullable Value[] values = new Value[Expr.Slot.FIRST_BULK];

    /** The same for the registers, after each node that paths part at. */
    private final @Nullable Value[] @Nullable [] valuesAfter;

    /** The base of constants. */
    private final Base zero = new Base();

    /** How often paths have parted or met. Every access up to the next time is sure to follow a look-up. */
    private int forks;

    private Node current;

    private AccessChecks(Plan plan) {
        dominators = new Dominators(plan.nodes().size());
        valuesAfter = new Value[plan.nodes().size()][];
        current = plan.nodes().get(0);
    }

    /** Fills in each node's {@link Node#covers}. */
    static void place(Plan plan) {
        AccessChecks checks = new AccessChecks(plan);
        for (Node node : plan.nodes()) {
            checks.arriveAt(node);
            checks.follow(node);
        }
    }

    private void arriveAt(Node node) {
        current = node;
        Node dominator = dominators.advanceTo(node);
        if (!node.continuesBlock()) {
            forks++;
            Arrays.fill(values, null);
            Value[] known = dominator == null ? null : valuesAfter[dominator.index];
            for (int i = 0; known != null && i < Expr.Slot.REGISTERS; i++) {
                values[i] = ((dominators.writtenSinceDominator(node) >> i) & 1) == 0 ? known[i] : null;
            }
        }
    }

    private void follow(Node node) {
        for (int i = 0; i < node.body.size(); i++) {
            Stmt stmt = node.body.get(i);
            forks += stmt instanceof Stmt.Guard ? 1 : 0;
            Cover cover = null;
            if (stmt instanceof Stmt.MemoryAccess access) {
                cover = cover(access, valueOf(access.address()));
            } else if (stmt instanceof Stmt.PerformIf test && !isRepeated(test)) {
                cover = new Cover(new Check(node, 0, 0, false, forks), true, 0);
            }
            if (cover != null) {
                node.covers = node.covers.length == 0 ? new Cover[node.body.size()] : node.covers;
                node.covers[i] = cover;
            }
            learn(stmt, stmt instanceof Stmt.Assign assign ? knownValueOf(assign.value()) : null);
        }
        if (node.guarded) {
            // What a conditional instruction has set is not known after it.
            forks++;
            for (int i = 0; i < node.body.size(); i++) {
                learn(node.body.get(i), null);
            }
        }
        if (node.taken != null || (node.next != null && !node.next.continuesBlock())) {
            valuesAfter[node.index] = Arrays.copyOf(values, Expr.Slot.REGISTERS);
        }
    }

    private void learn(Stmt stmt, @Nullable Value value) {
        Expr.Slot slot = stmt.destination();
        if (slot != null && !slot.isBulk()) {
            values[slot.index()] = value;
        }
    }

    /** Whether the statements of an earlier node, or of this one, are sure to have run. */
    private boolean hasRun(Node node) {
        return node == current || (!node.guarded && dominators.isOnEveryPath(node));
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
        for (int i = 0; i < value.base.tests.size(); i++) {
            Zeros zeros = value.base.tests.get(i);
            if ((zeros.mask & mask) == mask && hasRun(zeros.node)) {
                return true;
            }
        }
        value.base.tests.add(new Zeros(current, mask));
        return false;
    }

    private Cover cover(Stmt.MemoryAccess access, Value address) {
        boolean write = access instanceof Stmt.Store;
        for (int i = address.base.checks.size() - 1; i >= 0; i--) {
            Check check = address.base.checks.get(i);
            if (hasRun(check.node) && check.absorb(address.offset, access.size(), write, check.forks == forks)) {
                check.shared = true;
                return new Cover(check, false, address.offset - check.origin);
            }
        }
        Check check = new Check(current, address.offset, access.size(), write, forks);
        address.base.checks.add(check);
        return new Cover(check, true, 0);
    }

    private Value valueOf(Expr expr) {
        Value value = knownValueOf(expr);
        return value == null ? new Value(new Base(), 0) : value;
    }

    private @Nullable Value knownValueOf(Expr expr) {
        if (expr.base() instanceof Expr.Slot slot && !slot.isBulk()) {
            Value value = values[slot.index()];
            if (value == null) {
                value = new Value(new Base(), 0);
                values[slot.index()] = value;
            }
            return expr.displacement() == 0 ? value : new Value(value.base, value.offset + expr.displacement());
        }
        return expr instanceof Expr.Const constant ? new Value(zero, constant.value()) : null;
    }
}
