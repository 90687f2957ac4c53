package hirtos.emu.core.ir;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Builds one instruction. It holds the rule that makes traps precise: no register changes before the last memory
 * access or guard. An instruction that traps half-way, or that translated code hands back half-way, can then simply be
 * started again. A multiple load therefore reads into temporaries first, and no instruction both loads and
 * stores. Bulk slots are exempt, since no address comes
 * from one: a load may fill them as it goes, and an operation may gather what is to be stored.
 */
public final class Ir {
    /** The rest are the interpreter's, for the parts of an expression. */
    public static final int TEMPORARIES = 40;

    private final List<Stmt> body = new ArrayList<>(2);
    private int temporaries;
    private boolean registerChanged;

    public Expr.Slot temporary() {
        check(temporaries < TEMPORARIES, "too many temporaries");
        return new Expr.Slot(Expr.Slot.FIRST_TEMPORARY + temporaries++);
    }

    /** Evaluates {@code value} now, so that later assignments do not change it. */
    public Expr let(Expr value) {
        if (value instanceof Expr.Const) {
            return value;
        }
        Expr.Slot slot = temporary();
        set(slot, value);
        return slot;
    }

    public void set(Expr.Slot slot, Expr value) {
        add(new Stmt.Assign(slot, value));
        registerChanged |= slot.index() < Expr.Slot.FIRST_TEMPORARY;
    }

    public void load(Expr.Slot slot, Expr address, int size, boolean signed) {
        addBeforeChanges(new Stmt.Load(slot, address, size, signed));
        registerChanged |= slot.index() < Expr.Slot.FIRST_TEMPORARY;
    }

    public void store(Expr address, int size, Expr value) {
        addBeforeChanges(new Stmt.Store(address, size, value));
    }

    /** The rest of the instruction runs only if {@code condition} is non-zero. */
    public void onlyIf(Expr condition) {
        addBeforeChanges(new Stmt.Guard(condition));
    }

    public void jump(Stmt.Jump.Kind kind, Expr target, int cycles) {

        add(new Stmt.Jump(kind, target, cycles));
    }

    public void perform(Effect effect) {
        add(new Stmt.Perform(effect));
    }

    /** If the effect lets the instruction go on, it does. */
    public void performIf(Expr condition, Effect effect) {
        if (!condition.equals(Expr.of(0))) {
            addBeforeChanges(new Stmt.PerformIf(condition, effect));
        }
    }

    public void operate(Operation operation) {
        add(new Stmt.Operate(operation));
    }

    /** Says what the statements from number {@code first} on come to. They may not leave a value in a temporary. */
    public void summarise(int first, Shortcut shortcut) {
        body.add(first, new Stmt.Summary(shortcut, body.size() - first));
    }

    /** How many statements there are so far. */
    public int size() {
        return body.size();
    }

    /** It counts as a change, since it cannot be taken back. */
    public void waitFor(Expr cycles, int most) {
        add(new Stmt.Wait(cycles, most));
        registerChanged = true;
    }

    /** The statements so far. */
    public List<Stmt> body() {
        return Collections.unmodifiableList(body);
    }

    /** The statements, for good. */
    public List<Stmt> statements() {
        return List.copyOf(body);
    }

    public Instruction finish(int length, int cycles, int nextContext) {
        return new Instruction(length, cycles, nextContext, statements());
    }

    private void addBeforeChanges(Stmt stmt) {
        check(!registerChanged, "a register changes before a memory access or guard");
        add(stmt);
    }

    private void add(Stmt stmt) {
        check(body.isEmpty() || !(body.get(body.size() - 1) instanceof Stmt.Jump), "a jump ends the instruction");
        body.add(stmt);
    }

    private static void check(boolean holds, String rule) {
        if (!holds) {
            throw new IllegalStateException(rule);
        }
    }
}
