package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Expr;
import hirtos.emu.core.ir.Stmt;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;

/** Which slots code reads and writes. Sets of registers are bit masks. */
final class SlotUse {
    /** A host has few registers, so loading more than this before a loop would only spill them. */
    private static final int MAX_PRELOADED = 12;

    private SlotUse() {}

    /** The registers worth holding in locals on arrival at {@code head}: those that a loop from it reads first. */
    static long preloaded(Plan plan, Node head) {
        BitSet loop = new BitSet();
        Deque<Node> waiting = new ArrayDeque<>(head.predecessors);
        while (!waiting.isEmpty()) {
            Node node = waiting.poll();
            if (node.index >= head.index && !loop.get(node.index)) {
                loop.set(node.index);
                if (node != head) {
                    waiting.addAll(node.predecessors);
                }
            }
        }
        long read = 0;
        long written = 0;
        for (int i = loop.nextSetBit(0); i >= 0; i = loop.nextSetBit(i + 1)) {
            Node node = plan.nodes().get(i);
            if (node.isCall() || (node.entry && node != head)) {
                break;
            }
            for (Stmt stmt : node.body) {
                long wider = read | (stmt.reads() & ~written);
                read = Long.bitCount(wider) <= MAX_PRELOADED ? wider : read;
                written |= stmt.writes();
            }
        }
        return read;
    }

    static boolean usesBulk(List<Stmt> statements) {
        for (Stmt stmt : statements) {
            Expr.Slot destination = stmt.destination();
            boolean uses = stmt instanceof Stmt.Operate || (destination != null && destination.isBulk());
            for (Expr operand : stmt.operands()) {
                uses |= operand.highestSlot() >= Expr.Slot.FIRST_BULK;
            }
            if (uses) {
                return true;
            }
        }
        return false;
    }
}
