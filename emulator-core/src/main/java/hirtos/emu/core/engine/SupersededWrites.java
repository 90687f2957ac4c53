package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Stmt;
import java.util.BitSet;

/** Finds the writes to a register that the core need not hear of, because another comes before any way out. */
final class SupersededWrites {
    private final BitSet[] found;

    SupersededWrites(Plan plan) {
        found = new BitSet[plan.nodes().size()];
        long rewritten = 0;
        for (int i = found.length - 1; i >= 0; i--) {
            Node node = plan.nodes().get(i);
            found[i] = new BitSet();
            if (node.next == null || !node.next.continuesBlock()) {
                rewritten = 0;
            }
            long ifSkipped = rewritten;
            for (int k = node.body.size() - 1; k >= 0; k--) {
                Stmt stmt = node.body.get(k);
                found[i].set(k, (stmt.writes() & rewritten) != 0 && !node.guarded);
                rewritten = stmt instanceof Stmt.Jump || node.mayLeaveAt(k) ? 0 : rewritten | stmt.writes();
                rewritten &= stmt instanceof Stmt.Guard ? ifSkipped : -1;
            }
        }
    }

    boolean contains(Node node, int statement) {
        return found[node.index].get(statement);
    }
}
