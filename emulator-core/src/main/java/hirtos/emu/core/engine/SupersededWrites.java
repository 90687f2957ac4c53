package hirtos.emu.core.engine;

import hirtos.emu.core.ir.Stmt;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/** Finds the writes to a register that the core need not hear of, because another comes before any way out. */
final class SupersededWrites {
    private final Set<Stmt> found = Collections.newSetFromMap(new IdentityHashMap<>());

    SupersededWrites(Plan plan, AccessChecks checks) {
        long rewritten = 0;
        for (int i = plan.nodes().size() - 1; i >= 0; i--) {
            Node node = plan.nodes().get(i);
            if (node.next == null || !node.next.continuesBlock()) {
                rewritten = 0;
            }
            long ifSkipped = rewritten;
            for (int k = node.body.size() - 1; k >= 0; k--) {
                Stmt stmt = node.body.get(k);
                if ((SlotUse.writes(stmt) & rewritten) != 0 && !node.instruction.has(Stmt.Guard.class)) {
                    found.add(stmt);
                }
                rewritten = stmt instanceof Stmt.Jump || checks.mayLeaveAt(stmt) ? 0 : rewritten | SlotUse.writes(stmt);
                rewritten &= stmt instanceof Stmt.Guard ? ifSkipped : -1;
            }
        }
    }

    boolean contains(Stmt stmt) {
        return found.contains(stmt);
    }
}
