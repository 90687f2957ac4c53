package hirtos.emu.core.ir;

import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** One step of an instruction. */
public sealed interface Stmt {
    /** Sets a slot. */
    record Assign(Expr.Slot slot, Expr value) implements Stmt {}

    /** A read or write of 1, 2 or 4 bytes at any alignment, which may trap. */
    sealed interface MemoryAccess extends Stmt {
        Expr address();

        int size();
    }

    /** Reads memory into a slot. */
    record Load(Expr.Slot slot, Expr address, int size, boolean signed) implements MemoryAccess {}

    /** Writes the low bytes of a value. */
    record Store(Expr address, int size, Expr value) implements MemoryAccess {}

    /** Ends the instruction here unless the condition is non-zero: conditional execution, and branches. */
    record Guard(Expr condition) implements Stmt {}

    /** Leaves for {@code target}, in context 0, at an extra cost or refund. The kind is a hint to the translator. */
    record Jump(Kind kind, Expr target, int cycles) implements Stmt {
        /** How the program uses the jump. */
        public enum Kind {
            BRANCH,
            CALL,
            RETURN
        }
    }

    /** Runs Java, in the interpreter. */
    record Perform(Effect effect) implements Stmt {}

    /** Runs Java in the rare case that the condition is non-zero, as for a misaligned address. */
    record PerformIf(Expr condition, Effect effect) implements Stmt {}

    /** Runs Java, in any engine. */
    record Operate(Operation operation) implements Stmt {}

    /** Does nothing, but tells what the next so many statements come to. None of them sets a register. */
    record Summary(Shortcut shortcut, int statements) implements Stmt {}

    /** Spends a number of cycles that depends on the run, from 0 to {@code most}. */
    record Wait(Expr cycles, int most) implements Stmt {}

    /** The values that it works on. */
    default List<Expr> operands() {
        if (this instanceof Assign assign) {
            return List.of(assign.value);
        } else if (this instanceof Load load) {
            return List.of(load.address);
        } else if (this instanceof Store store) {
            return List.of(store.address, store.value);
        } else if (this instanceof Guard guard) {
            return List.of(guard.condition);
        } else if (this instanceof Jump jump) {
            return List.of(jump.target);
        } else if (this instanceof PerformIf check) {
            return List.of(check.condition);
        }
        return this instanceof Wait wait ? List.of(wait.cycles) : List.of();
    }

    /** The slot that it sets, if it sets one. */
    default Expr.@Nullable Slot destination() {
        if (this instanceof Assign assign) {
            return assign.slot;
        }
        return this instanceof Load load ? load.slot : null;
    }

    /** The set of registers and flags that it writes. */
    default long writes() {
        Expr.Slot slot = destination();
        return slot == null ? 0 : slot.bit();
    }

    /** The set of registers and flags that it reads. */
    default long reads() {
        if (this instanceof Assign assign) {
            return assign.value.reads();
        }
        List<Expr> operands = operands();
        long read = 0;
        for (int i = 0; i < operands.size(); i++) {
            read |= operands.get(i).reads();
        }
        return read;
    }

    default boolean reads(Expr.Slot slot) {
        for (Expr operand : operands()) {
            if (operand.mentions(slot)) {
                return true;
            }
        }
        return false;
    }

    /** The same statement with its {@link #operands()} changed. */
    default Stmt map(UnaryOperator<Expr> change) {
        if (this instanceof Assign assign) {
            return new Assign(assign.slot, change.apply(assign.value));
        } else if (this instanceof Load load) {
            return new Load(load.slot, change.apply(load.address), load.size, load.signed);
        } else if (this instanceof Store store) {
            return new Store(change.apply(store.address), store.size, change.apply(store.value));
        } else if (this instanceof Guard guard) {
            return new Guard(change.apply(guard.condition));
        } else if (this instanceof Jump jump) {
            return new Jump(jump.kind, change.apply(jump.target), jump.cycles);
        } else if (this instanceof PerformIf check) {
            return new PerformIf(change.apply(check.condition), check.effect);
        }
        return this instanceof Wait wait ? new Wait(change.apply(wait.cycles), wait.most) : this;
    }
}
