package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Ir;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Stmt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Flattens an instruction's expression trees into the interpreter's {@link Step}s. */
final class Lowering {
    private static final Expr NOTHING = Expr.of(0);

    private static final Object[] NO_OBJECTS = {};

    /**
     * The steps, and what the planner asks about the statements.
     *
     * @param objects the helpers, operations and effects that the steps use, in their order
     * @param weight roughly how much code the statements come to
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Result(List<Stmt> body, long[] steps, Object[] objects, boolean performs, boolean guarded, int weight) {}

    private final List<Object> objects = new ArrayList<>();
    private long[] steps = new long[8];
    private int count;
    private int nextScratch;

    Result of(List<Stmt> body) {
        count = 0;
        objects.clear();
        boolean performs = false;
        boolean guarded = false;
        int thirds = 0;
        for (int i = 0; i < body.size(); i++) {
            Stmt stmt = body.get(i);
            nextScratch = Expr.Slot.FIRST_TEMPORARY + Ir.TEMPORARIES;
            lower(stmt);
            performs |= stmt instanceof Stmt.Perform;
            guarded |= stmt instanceof Stmt.Guard;
            thirds += isSlight(stmt) ? 1 : 3;
        }
        Object[] used = objects.isEmpty() ? NO_OBJECTS : objects.toArray();
        return new Result(body, Arrays.copyOf(steps, count), used, performs, guarded, Math.max(1, thirds / 3));
    }

    /** Assignments to flags and temporaries come to little code. */
    private static boolean isSlight(Stmt stmt) {
        return stmt instanceof Stmt.Assign assign
                && (assign.slot().isFlag() || assign.slot().isTemporary());
    }

    private void lower(Stmt stmt) {
        if (stmt instanceof Stmt.Assign assign) {
            compute(assign.value(), assign.slot().index());
        } else if (stmt instanceof Stmt.Load load) {
            int narrow = (load.signed() ? Step.LOAD_SIGNED_BYTE : Step.LOAD_BYTE) + load.size() - 1;
            add(load.size() == 4 ? Step.LOAD_WORD : narrow, load.slot().index(), NOTHING, load.address());
        } else if (stmt instanceof Stmt.Store store) {
            add(Step.STORE, store.size(), store.value(), store.address());
        } else if (stmt instanceof Stmt.Guard guard) {
            if (guard.condition() instanceof Expr.Binary test) {
                add(Step.GUARD, Step.kindOf(test.op()), test.left(), test.right());
            } else {
                add(Step.GUARD, Step.kindOf(Op.ADD), NOTHING, guard.condition());
            }
        } else if (stmt instanceof Stmt.Jump jump) {
            add(Step.JUMP, 0, NOTHING, jump.target());
        } else if (stmt instanceof Stmt.PerformIf check) {
            add(Step.PERFORM_IF, 0, NOTHING, check.condition());
            objects.add(check.effect());
        } else if (stmt instanceof Stmt.Operate operate) {
            add(Step.OPERATE, 0, NOTHING, NOTHING);
            objects.add(operate.operation());
        } else if (stmt instanceof Stmt.Wait wait) {
            add(Step.WAIT, 0, NOTHING, wait.cycles());
        } else if (stmt instanceof Stmt.Perform perform) {
            add(Step.PERFORM, 0, NOTHING, NOTHING);
            objects.add(perform.effect());
        }
    }

    private void compute(Expr value, int result) {
        if (value instanceof Expr.Binary binary) {
            Op op = binary.op();
            add(
                    op == Op.ADD ? Step.ADD : op == Op.AND ? Step.AND : Step.kindOf(op),
                    result,
                    binary.left(),
                    binary.right());
        } else if (value instanceof Expr.Call call) {
            add(Step.CALL, result, call.left(), call.right());
            objects.add(call.helper());
        } else {
            add(Step.ADD, result, NOTHING, value);
        }
    }

    private void add(int kind, int result, Expr first, Expr second) {
        int scratchBefore = nextScratch;
        int a = slotOf(first);
        long step = second instanceof Expr.Const constant
                ? Step.of(kind, result, a, Step.ZERO, constant.value())
                : Step.of(kind, result, a, slotOf(second.base()), second.displacement());
        nextScratch = scratchBefore;
        if (count == steps.length) {
            steps = Arrays.copyOf(steps, 2 * count);
        }
        steps[count++] = step;
    }

    private int slotOf(Expr value) {
        if (value instanceof Expr.Slot slot) {
            return slot.index();
        }
        if (value.equals(NOTHING)) {
            return Step.ZERO;
        }
        int scratch = nextScratch;
        if (scratch == Step.ZERO) {
            throw new IllegalStateException("an expression is nested too deeply");
        }
        compute(value, scratch);
        nextScratch++;
        return scratch;
    }
}
