package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Ir;
import hirtos.emu.core.ir.Op;
import hirtos.emu.core.ir.Stmt;
import java.util.ArrayList;
import java.util.List;

/** Flattens an instruction's expression trees into the interpreter's {@link Step}s. */
final class Lowering {
    private final List<Step> steps = new ArrayList<>();
    private int nextScratch;

    private Lowering() {}

    static Step of(Instruction instruction) {
        Lowering lowering = new Lowering();
        for (Stmt stmt : instruction.body()) {
            lowering.nextScratch = Expr.Slot.FIRST_TEMPORARY + Ir.TEMPORARIES;
            lowering.lower(stmt);
        }
        if (instruction.jump() == null) {
            lowering.add(new Step(Step.END));
        }
        return lowering.steps.get(0);
    }

    private void lower(Stmt stmt) {
        if (stmt instanceof Stmt.Assign assign) {
            compute(assign.value(), assign.slot().index());
        } else if (stmt instanceof Stmt.Load load) {
            Step step = add(load.signed() ? Step.LOAD_SIGNED : Step.LOAD, Expr.of(0), load.address());
            step.amount = load.size();
            step.result = load.slot().index();
        } else if (stmt instanceof Stmt.Store store) {
            add(Step.STORE, store.value(), store.address()).amount = store.size();
        } else if (stmt instanceof Stmt.Guard guard) {
            if (guard.condition() instanceof Expr.Binary test) {
                add(Step.GUARD, test.left(), test.right()).op = test.op();
            } else {
                add(Step.GUARD, Expr.of(0), guard.condition());
            }
        } else if (stmt instanceof Stmt.Jump jump) {
            Step step = add(Step.JUMP, Expr.of(0), jump.target());
            step.amount = jump.cycles();
            step.detail = jump.kind();
        } else if (stmt instanceof Stmt.PerformIf check) {
            add(Step.PERFORM_IF, Expr.of(0), check.condition()).detail = check.effect();
        } else if (stmt instanceof Stmt.Operate operate) {
            add(new Step(Step.OPERATE)).detail = operate.operation();
        } else if (stmt instanceof Stmt.Wait wait) {
            add(Step.WAIT, Expr.of(0), wait.cycles());
        } else {
            add(new Step(Step.PERFORM)).detail = ((Stmt.Perform) stmt).effect();
        }
    }

    private void compute(Expr value, int result) {
        Step step;
        if (value instanceof Expr.Binary binary) {
            step = add(binary.op() == Op.ADD ? Step.ADD : Step.APPLY, binary.left(), binary.right());
            step.op = binary.op();
        } else if (value instanceof Expr.Call call) {
            step = add(Step.CALL, call.left(), call.right());
            step.detail = call.helper();
        } else {
            step = add(Step.ADD, Expr.of(0), value);
        }
        step.result = result;
    }

    private Step add(int kind, Expr first, Expr second) {
        int scratchBefore = nextScratch;
        Step step = new Step(kind);
        step.a = slotOf(first);
        if (second instanceof Expr.Const constant) {
            step.constant = constant.value();
        } else {
            step.b = slotOf(second.base());
            step.constant = second.displacement();
        }
        nextScratch = scratchBefore;
        return add(step);
    }

    private Step add(Step step) {
        if (!steps.isEmpty()) {
            steps.get(steps.size() - 1).next = step;
        }
        steps.add(step);
        return step;
    }

    private int slotOf(Expr value) {
        if (value instanceof Expr.Slot slot) {
            return slot.index();
        }
        if (value instanceof Expr.Const constant && constant.value() == 0) {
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
