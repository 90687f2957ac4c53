package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Ir;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Stmt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Computes flags only where they can be seen. Along straight-line code a flag is carried as the formula that would
 * give it, in terms of registers. A condition uses the formula in place of the flag, and an exit leaves the formula for
 * {@link Region#leave} to work out. The flag itself is written only when its formula is about to be lost.
 */
final class FlagFlow {
    private static final int FLAGS = Expr.Slot.FIRST_TEMPORARY - Expr.Slot.FIRST_FLAG;
    private static final long ALL = -1L << Expr.Slot.FIRST_FLAG;
    private static final int LARGEST_FORMULA = 16;

    /** Stands for the value that a register is about to get. */
    private static final Expr.Slot NEW_VALUE = new Expr.Slot(Step.ZERO);

    /** What is known of the flags at some point. */
    private static final class Knowledge {
        final @Nullable Expr[] formulas = new Expr[FLAGS];

        /** The flags that the core does not hold yet. */
        long owed;

        Knowledge copy() {
            Knowledge copy = new Knowledge();
            System.arraycopy(formulas, 0, copy.formulas, 0, FLAGS);
            copy.owed = owed;
            return copy;
        }
    }

    /** For each node, the flags that may be seen before they are next written, and those that may be read. */
    private final long[] seen;

    private final long[] read;
    private final Map<Node, Knowledge> inherited = new HashMap<>();
    private final Map<Expr.Slot, Expr> temporaries = new HashMap<>();
    private Knowledge now = new Knowledge();
    private List<Stmt> out = new ArrayList<>();
    /** The spare slots that these mention cannot be used for the current instruction. */
    private List<@Nullable Expr> taken = new ArrayList<>();

    private long seenAfter;
    private long readAfter;

    private FlagFlow(int nodes) {
        seen = new long[nodes];
        read = new long[nodes];
    }

    /** Fills in each node's statements, and what its exits owe. */
    static void rewrite(Plan plan) {
        List<Node> nodes = plan.nodes();
        FlagFlow flow = new FlagFlow(nodes.size());
        long written = 0;
        for (int i = nodes.size() - 1; i >= 0; i--) {
            written |= flow.measure(nodes.get(i));
        }
        if ((written & ALL) != 0) {
            nodes.forEach(flow::rewrite);
        }
    }

    private long measure(Node node) {
        long seenHere = seenAfter(node);
        long readHere = readAfter(node);
        long written = 0;
        List<Stmt> body = node.instruction.body();
        for (int i = body.size() - 1; i >= 0; i--) {
            Stmt stmt = body.get(i);
            boolean skips = stmt instanceof Stmt.Guard;
            boolean mayLeave = stmt instanceof Stmt.MemoryAccess || stmt instanceof Stmt.PerformIf;
            long uses = SlotUse.reads(stmt);
            seenHere = (seenHere & ~SlotUse.writes(stmt)) | uses | (mayLeave ? ALL : 0) | (skips ? seenAfter(node) : 0);
            readHere = (readHere & ~SlotUse.writes(stmt)) | uses | (skips ? readAfter(node) : 0);
            written |= SlotUse.writes(stmt);
        }
        seen[node.index] = seenHere & ALL;
        read[node.index] = readHere & ALL;
        return written;
    }

    private long seenAfter(Node node) {
        return (node.fallsThrough() ? seenAt(node.next) : 0) | (node.jump == null ? 0 : seenAt(node.taken));
    }

    private long seenAt(@Nullable Node node) {
        return node == null || node.entry ? ALL : seen[node.index];
    }

    private long readAfter(Node node) {
        return readAt(node.next) | readAt(node.taken);
    }

    private long readAt(@Nullable Node node) {
        return node != null && inherits(node) ? read[node.index] : 0;
    }

    private static boolean inherits(@Nullable Node node) {
        return node != null && !node.entry && node.predecessors.size() == 1;
    }

    private void rewrite(Node node) {
        now = inherited.getOrDefault(node, new Knowledge());
        node.owedBefore = debts(ALL);
        temporaries.clear();
        taken = new ArrayList<>(Arrays.asList(now.formulas));
        out = new ArrayList<>();
        seenAfter = seenAfter(node);
        List<Stmt> body = node.instruction.body();
        boolean guarded = false;
        for (int i = 0; i < body.size(); i++) {
            Stmt stmt = body.get(i);
            List<Stmt> rest = body.subList(i + 1, body.size());
            readAfter = readAfter(node) | SlotUse.reads(rest);
            if (stmt instanceof Stmt.Guard && !guarded) {
                guarded = true;
                Stmt guard = substituted(stmt);
                prepareToSkip(node, rest);
                out.add(guard);
            } else if (guarded) {
                out.add(substituted(stmt));
                forget(SlotUse.writes(stmt));
            } else {
                follow(node, substituted(stmt));
            }
        }
        node.body = out;
        node.owedAfter = debts(ALL);
        if (inherits(node.taken)) {
            inherited.put(node.taken, now.copy());
        }
        if (inherits(node.next)) {
            inherited.put(node.next, now);
        } else if (node.next != null && node.fallsThrough()) {
            node.beforeNext = List.copyOf(debts(seenAt(node.next)));
        } else if (node.goesOnInAnotherRegion && node.jump == null) {
            node.beforeNext = List.copyOf(node.owedAfter);
            node.owedAfter = List.of();
        }
    }

    private void follow(Node node, Stmt stmt) {
        Expr.Slot slot = stmt.destination();
        Expr value = stmt instanceof Stmt.Assign assign ? formulaFor(assign.value()) : null;
        if (stmt instanceof Stmt.Jump) {
            pay(neededByJump(node));
        } else if (slot != null && slot.isFlag()) {
            forget(SlotUse.bit(slot));
            if (value != null || (SlotUse.bit(slot) & (seenAfter | readAfter)) == 0) {
                now.formulas[slot.index() - Expr.Slot.FIRST_FLAG] = value;
                now.owed |= value == null ? 0 : SlotUse.bit(slot);
                return;
            }
        } else if (slot != null && slot.isTemporary()) {
            temporaries.compute(slot, (key, old) -> value);
        } else if (slot != null && !slot.isBulk()) {
            for (int flag = 0; flag < FLAGS; flag++) {
                restate(flag, slot, value);
            }
            temporaries.values().removeIf(formula -> mentions(formula, slot));
        }
        out.add(stmt);
    }

    /** Whether or not the rest of the instruction runs, the same must be known afterwards. */
    private void prepareToSkip(Node node, List<Stmt> rest) {
        pay(neededByJump(node));
        for (Stmt stmt : rest) {
            Expr.Slot slot = stmt.destination();
            pay(SlotUse.writes(stmt) & seenAfter);
            for (int flag = 0; slot != null && SlotUse.bit(slot) != 0 && flag < FLAGS; flag++) {
                restate(flag, slot, null);
            }
        }
    }

    private long neededByJump(Node node) {
        if (node.jump == null) {
            return 0;
        }
        boolean deferred = inherits(node.taken) || node.leavesForKnownTarget();
        return node.goesOnInAnotherRegion ? ALL : deferred ? 0 : seenAt(node.taken);
    }

    /** Keeps a flag's formula true across an assignment to a register, or gives it up. */
    private void restate(int flag, Expr.Slot register, @Nullable Expr value) {
        Expr formula = now.formulas[flag];
        if (formula == null) {
            return;
        }
        Expr restated = formula;
        if (value instanceof Expr.Binary binary && (binary.op() == Op.ADD || binary.op() == Op.SUB)) {
            // Conditions fold on the shape of a subtraction, so undoing it is better than naming its result.
            if (binary.left().equals(register) && !mentions(binary.right(), register)) {
                Op inverse = binary.op() == Op.ADD ? Op.SUB : Op.ADD;
                restated = replace(formula, register, NEW_VALUE.apply(inverse, binary.right()));
            } else if (mentions(formula, register)) {
                restated = replace(formula, value, NEW_VALUE);
            }
        } else if (value != null && !(value instanceof Expr.Const) && !(value instanceof Expr.Slot)) {
            restated = replace(formula, value, NEW_VALUE);
        }
        if (!mentions(restated, register) && restated.size() <= LARGEST_FORMULA) {
            now.formulas[flag] = replace(restated, NEW_VALUE, register);
            return;
        }
        long bit = 1L << (Expr.Slot.FIRST_FLAG + flag);
        Expr.Slot copy = (readAfter & bit) == 0 ? null : spareSlot();
        pay(bit & (copy == null ? seenAfter | readAfter : seenAfter));
        forget(bit);
        if (copy != null) {
            out.add(new Stmt.Assign(copy, register));
            now.formulas[flag] = replace(formula, register, copy);
        }
    }

    /**
     * The slots that the interpreter keeps for parts of expressions are free here. One stays taken to the end of the
     * instruction that last needs it, whose statements may have been given its formula already.
     */
    private Expr.@Nullable Slot spareSlot() {
        for (int index = Expr.Slot.FIRST_TEMPORARY + Ir.TEMPORARIES; index < NEW_VALUE.index(); index++) {
            Expr.Slot slot = new Expr.Slot(index);
            if (taken.stream().noneMatch(formula -> formula != null && mentions(formula, slot))) {
                taken.add(slot);
                return slot;
            }
        }
        return null;
    }

    /** {@code value} in terms of registers alone, if it can be put so. */
    private @Nullable Expr formulaFor(Expr value) {
        Expr formula = value.map(part -> temporaries.getOrDefault(part, part));
        boolean other = formula.anyMatch(part -> part instanceof Expr.Slot s && s.index() >= Expr.Slot.FIRST_FLAG);
        return other || formula.size() > LARGEST_FORMULA ? null : formula;
    }

    private Stmt substituted(Stmt stmt) {
        if ((SlotUse.reads(stmt) & ALL) == 0) {
            return stmt;
        }
        return stmt.map(expr -> expr.map(part -> part instanceof Expr.Slot slot && slot.isFlag()
                ? Objects.requireNonNullElse(now.formulas[slot.index() - Expr.Slot.FIRST_FLAG], part)
                : part));
    }

    private List<Stmt.Assign> debts(long flags) {
        List<Stmt.Assign> debts = new ArrayList<>();
        for (long left = now.owed & flags; left != 0; left &= left - 1) {
            int index = Long.numberOfTrailingZeros(left);
            Expr formula = Objects.requireNonNull(now.formulas[index - Expr.Slot.FIRST_FLAG]);
            debts.add(new Stmt.Assign(new Expr.Slot(index), formula));
        }
        return debts;
    }

    private void pay(long flags) {
        out.addAll(debts(flags));
        now.owed &= ~flags;
    }

    private void forget(long slots) {
        for (long left = slots & ALL; left != 0; left &= left - 1) {
            now.formulas[Long.numberOfTrailingZeros(left) - Expr.Slot.FIRST_FLAG] = null;
        }
        now.owed &= ~slots;
    }

    private static boolean mentions(Expr expr, Expr.Slot slot) {
        return expr.anyMatch(slot::equals);
    }

    private static Expr replace(Expr expr, Expr old, Expr replacement) {
        return expr.map(part -> part.equals(old) ? replacement : part);
    }
}
