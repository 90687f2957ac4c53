package hirtos.emu.core.ir;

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

    /** Leaves for {@code target}, in context 0, at an extra cost. The kind is only a hint to the translator. */
    record Jump(Kind kind, Expr target, int cycles) implements Stmt {
        /** How the program uses the jump. */
        public enum Kind {
            BRANCH,
            CALL,
            RETURN
        }
    }

    /** Runs Java. */
    record Perform(Effect effect) implements Stmt {}
}
