package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Ir;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Stmt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Computes flags only where they can be seen. Along straight-line code a flag is carried as the formula that would
 * give it, in terms of registers. A condition uses the formula in place of the flag, and an exit leaves the formula for
 * {@link Region.Exit#payFlags} to work out. The flag itself is written only when its formula is about to be lost.
 */
final class FlagFlow {
    private static final int FLAGS = Expr.Slot.FIRST_TEMPORARY - Expr.Slot.FIRST_FLAG;
    private static final long ALL = -1L << Expr.Slot.FIRST_FLAG;
    private static final int LARGEST_FORMULA = 16;

    /** Stands for the value that a register is about to get. */
    private static final Expr.Slot NEW_VALUE = new Expr.Slot(Step.ZERO);

    /** What is known of the flags at some point. */
    private static final class Knowledge {
        /** For each flag, the statement that would set it. */
        final Stmt.@Nullable Assign[] formulas = new Stmt.Assign[FLAGS];

        /** The flags that the core does not hold yet. */
        long owed;

        /** No other register is in any formula. */
        long mentioned;

        Knowledge copy() {
            Knowledge copy = new Knowledge();
            System.arraycopy(formulas, 0, copy.formulas, 0, FLAGS);
            copy.owed = owed;
            copy.mentioned = mentioned;
            return copy;
        }

        @Nullable
        Expr of(Expr.Slot flag) {
            Stmt.Assign formula = formulas[flag.index() - Expr.Slot.FIRST_FLAG];
            return formula == null ? null : formula.value();
        }

        void learn(Expr.Slot flag, Expr formula) {
            formulas[flag.index() - Expr.Slot.FIRST_FLAG] = new Stmt.Assign(flag, formula);
            mentioned |= formula.reads();
        }

        void forget(long slots) {
            for (long left = slots & ALL; left != 0; left &= left - 1) {
                formulas[Long.numberOfTrailingZeros(left) - Expr.Slot.FIRST_FLAG] = null;
            }
            owed &= ~slots;
        }

        List<Stmt.Assign> debts(long flags) {
            if ((owed & flags) == 0) {
                return List.of();
            }
            List<Stmt.Assign> debts = new ArrayList<>(FLAGS);
            for (int flag = 0; flag < FLAGS; flag++) {
                if (((owed & flags) >>> (Expr.Slot.FIRST_FLAG + flag) & 1) != 0) {
                    debts.add(Objects.requireNonNull(formulas[flag]));
                }
            }
            return debts;
        }
    }

    /** For each node, the flags that may be seen before they are next written, and those that may be read. */
    private final long[] seen;

    private final long[] read;

    private final @Nullable Knowledge[] inherited;

    /** The formulas of the current instruction's temporaries, which are the first {@link #temporaryCount}. */
    private final @Nullable Expr[] temporaries = new Expr[Ir.TEMPORARIES];

    private int temporaryCount;
    private Knowledge now = new Knowledge();
    private List<Stmt> out = new ArrayList<>();

    /** The spare slots that these mention cannot be used for the current instruction, nor those before the next. */
    private final Stmt.@Nullable Assign[] atStart = new Stmt.Assign[FLAGS];

    private final boolean exitsSeeSpares;

    /** The spare slot that keeps the old value of the register being assigned, if one does. */
    private Expr.@Nullable Slot copy;

    private int nextSpare;
    private long seenAfter;
    private long readAfter;

    private final UnaryOperator<Expr> flagsAsFormulas = this::flagAsFormula;
    private final UnaryOperator<Expr> temporariesAsFormulas = this::temporaryAsFormula;
    private final UnaryOperator<Expr> substitution = this::withFormulas;

    private FlagFlow(int nodes, boolean exitsSeeSpares) {
        this.exitsSeeSpares = exitsSeeSpares;
        seen = new long[nodes];
        read = new long[nodes];
        inherited = new Knowledge[nodes];
    }

    /**
     * Fills in each node's statements, and what its exits owe, once {@link AccessChecks} has said where those are. Their
     * formulas may have spare slots in them if allowed.
     */
    static void rewrite(Plan plan, boolean exitsSeeSpares) {
        List<Node> nodes = plan.nodes();
        long written = 0;
        for (Node node : nodes) {
            for (int i = 0; i < node.body.size(); i++) {
                written |= node.body.get(i).writes();
            }
        }
        if ((written & ALL) != 0) {
            FlagFlow flow = new FlagFlow(nodes.size(), exitsSeeSpares);
            for (int i = nodes.size() - 1; i >= 0; i--) {
                flow.measure(nodes.get(i));
            }
            for (Node node : nodes) {
                flow.rewrite(node);
            }
        }
    }

    private void measure(Node node) {
        long seenHere = seenAfter(node);
        long readHere = readAfter(node);
        for (int i = node.body.size() - 1; i >= 0; i--) {
            Stmt stmt = node.body.get(i);
            boolean skips = stmt instanceof Stmt.Guard;
            boolean mayLeave = node.mayLeaveAt(i);
            long uses = stmt.reads();
            long kept = ~stmt.writes();
            seenHere = (seenHere & kept) | uses | (mayLeave ? ALL : 0) | (skips ? seenAfter(node) : 0);
            readHere = (readHere & kept) | uses | (skips ? readAfter(node) : 0);
        }
        seen[node.index] = seenHere & ALL;
        read[node.index] = readHere & ALL;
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
        Knowledge known = inherited[node.index];
        now = known == null ? new Knowledge() : known;
        node.owedBefore = now.debts(ALL);
        rewriteBody(node);
        boolean mayExit = node.next == null || (node.jump != null && node.taken == null);
        node.owedAfter = mayExit ? now.debts(ALL) : List.of();
        if (node.taken != null && inherits(node.taken)) {
            inherited[node.taken.index] = now.copy();
        }
        if (node.next != null && inherits(node.next)) {
            inherited[node.next.index] = now;
        } else if (node.next != null && node.fallsThrough()) {
            node.beforeNext = now.debts(seenAt(node.next));
        } else if (node.goesOnInAnotherRegion && node.jump == null) {
            node.beforeNext = node.owedAfter;
            node.owedAfter = List.of();
        }
    }

    private void rewriteBody(Node node) {
        List<Stmt> body = node.body;
        Arrays.fill(temporaries, 0, temporaryCount, null);
        temporaryCount = 0;
        System.arraycopy(now.formulas, 0, atStart, 0, FLAGS);
        nextSpare = Expr.Slot.FIRST_TEMPORARY + Ir.TEMPORARIES;
        out = new ArrayList<>(body.size());
        seenAfter = seenAfter(node);
        boolean guarded = false;
        int lastReader = body.size() - 1;
        while (lastReader >= 0 && (body.get(lastReader).reads() & ALL) == 0) {
            lastReader--;
        }
        for (int i = 0; i < body.size(); i++) {
            Stmt stmt = i <= lastReader && (body.get(i).reads() & ALL) != 0
                    ? body.get(i).map(substitution)
                    : body.get(i);
            readAfter = readAfter(node);
            for (int later = i + 1; later <= lastReader; later++) {
                readAfter |= body.get(later).reads();
            }
            if (stmt instanceof Stmt.Guard && !guarded) {
                guarded = true;
                prepareToSkip(node, i + 1);
                out.add(stmt);
            } else if (guarded) {
                out.add(stmt);
                now.forget(stmt.writes());
            } else {
                follow(node, stmt);
            }
        }
        node.rewrite(out);
    }

    private void follow(Node node, Stmt stmt) {
        Expr.Slot slot = stmt.destination();
        if (stmt instanceof Stmt.Jump) {
            pay(neededByJump(node));
        } else if (slot != null && slot.isFlag()) {
            Expr value = formulaFor(stmt);
            now.forget(slot.bit());
            if (value != null) {
                now.learn(slot, value);
                now.owed |= slot.bit();
            }
            if (value != null || (slot.bit() & (seenAfter | readAfter)) == 0) {
                return;
            }
        } else if (slot != null && slot.isTemporary()) {
            int number = slot.index() - Expr.Slot.FIRST_TEMPORARY;
            temporaries[number] = formulaFor(stmt);
            temporaryCount = Math.max(temporaryCount, number + 1);
        } else if (slot != null && !slot.isBulk()) {
            restateAll(slot, (now.mentioned & slot.bit()) == 0 ? null : formulaFor(stmt));
            for (int i = 0; i < temporaryCount; i++) {
                Expr formula = temporaries[i];
                temporaries[i] = formula == null || formula.mentions(slot) ? null : formula;
            }
        }
        out.add(stmt);
    }

    /** Whether or not the rest of the instruction runs, the same must be known afterwards. */
    private void prepareToSkip(Node node, int first) {
        pay(neededByJump(node));
        for (int i = first; i < node.body.size(); i++) {
            Expr.Slot slot = node.body.get(i).destination();
            if (slot != null && slot.bit() != 0) {
                pay(slot.bit() & seenAfter);
                restateAll(slot, null);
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

    private void restateAll(Expr.Slot register, @Nullable Expr value) {
        copy = null;
        for (int flag = 0; flag < FLAGS && (now.mentioned & register.bit()) != 0; flag++) {
            Stmt.Assign formula = now.formulas[flag];
            if (formula != null && formula.value().mentions(register)) {
                restate(formula.slot(), formula.value(), register, value);
            }
        }
    }

    /** Keeps a flag's formula true across an assignment to a register that is in it, or gives it up. */
    private void restate(Expr.Slot flag, Expr formula, Expr.Slot register, @Nullable Expr value) {
        Expr restated = formula;
        if (value instanceof Expr.Binary binary
                && (binary.op() == Op.ADD || binary.op() == Op.SUB)
                && binary.left().equals(register)
                && !binary.right().mentions(register)) {
            // Conditions fold on the shape of a subtraction, so undoing it is better than naming its result.
            Op inverse = binary.op() == Op.ADD ? Op.SUB : Op.ADD;
            restated = formula.replace(register, NEW_VALUE.apply(inverse, binary.right()));
        } else if (value != null && !(value instanceof Expr.Const) && !(value instanceof Expr.Slot)) {
            restated = formula.replace(value, NEW_VALUE);
        }
        if (!restated.mentions(register) && restated.size() <= LARGEST_FORMULA) {
            now.learn(flag, restated.replace(NEW_VALUE, register));
            return;
        }
        long owed = now.owed & flag.bit();
        boolean keeps = (readAfter & flag.bit()) != 0 || (exitsSeeSpares && (seenAfter & owed) != 0);
        if (keeps && copy == null) {
            copy = spareSlot();
            if (copy != null) {
                out.add(new Stmt.Assign(copy, register));
            }
        }
        Expr.Slot kept = keeps ? copy : null;
        if (kept == null || !exitsSeeSpares) {
            pay(owed & (kept == null ? seenAfter | readAfter : seenAfter));
            now.forget(flag.bit());
        }
        if (kept != null) {
            now.learn(flag, formula.replace(register, kept));
        }
    }

    /**
     * The slots that the interpreter keeps for parts of expressions are free here. One stays taken to the end of the
     * instruction that last needs it, whose statements may have been given its formula already.
     */
    private Expr.@Nullable Slot spareSlot() {
        while (nextSpare < NEW_VALUE.index()) {
            Expr.Slot slot = new Expr.Slot(nextSpare++);
            boolean taken = false;
            for (Stmt.Assign formula : atStart) {
                taken |= formula != null && formula.value().mentions(slot);
            }
            if (!taken) {
                return slot;
            }
        }
        return null;
    }

    /** The value that a statement assigns, in terms of registers alone, if it can be put so. */
    private @Nullable Expr formulaFor(Stmt stmt) {
        if (!(stmt instanceof Stmt.Assign assign)) {
            return null;
        }
        Expr formula = temporaryCount == 0 ? assign.value() : assign.value().map(temporariesAsFormulas);
        return formula.highestSlot() >= Expr.Slot.FIRST_FLAG || formula.size() > LARGEST_FORMULA ? null : formula;
    }

    private Expr withFormulas(Expr value) {
        return value.map(flagsAsFormulas);
    }

    private Expr flagAsFormula(Expr part) {
        return part instanceof Expr.Slot slot && slot.isFlag() ? Objects.requireNonNullElse(now.of(slot), part) : part;
    }

    private Expr temporaryAsFormula(Expr part) {
        return part instanceof Expr.Slot slot && slot.isTemporary() && !slot.isSpare()
                ? Objects.requireNonNullElse(temporaries[slot.index() - Expr.Slot.FIRST_TEMPORARY], part)
                : part;
    }

    private void pay(long flags) {
        if ((now.owed & flags) != 0) {
            out.addAll(now.debts(flags));
            now.owed &= ~flags;
        }
    }
}
