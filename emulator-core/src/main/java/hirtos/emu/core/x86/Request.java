package hirtos.emu.core.x86;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Helper;
import hirtos.emu.core.ir.Operation;

/** A reason for machine code to return to Java. */
public interface Request {
    /** A computed jump has found no code for {@link Frame#target()}. */
    record Miss() implements Request {}

    /** Work for Java in the middle of an instruction, after which the code goes on. */
    sealed interface Service extends Request {
        void perform(Frame frame, int[] slots);

        Label resume();
    }

    /** Replaces the word {@code left} with a helper's result. */
    record Help(Helper helper, Address left, Address right, Label resume) implements Service {
        @Override
        public void perform(Frame frame, int[] slots) {
            frame.set(left, helper.apply(frame.get(left), frame.get(right)));
        }
    }

    /** Lends the bulk slots to an operation. */
    record Operate(Operation operation, Label resume) implements Service {
        @Override
        public void perform(Frame frame, int[] slots) {
            int all = Expr.Slot.COUNT - Expr.Slot.FIRST_BULK;
            frame.storeBulk(slots, all);
            operation.apply(slots);
            frame.loadBulk(slots, all);
        }
    }
}
