package hirtos.emu.core.ir;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A decoded instruction.
 *
 * <p>Its cost depends only on the bytes at and after its address, never on the path that led to it: a stall is charged
 * to the instruction that causes it, by looking ahead. So execution can stop and resume at any instruction, and be cut
 * into blocks in any way, without changing a cycle.
 *
 * @param length in bytes
 * @param cycles its cost before any jump or wait state
 * @param nextContext the decoding context of the instruction that follows in memory
 */
public record Instruction(int length, int cycles, int nextContext, List<Stmt> body) {
    public Instruction {
        if (!body.isEmpty() && body.get(body.size() - 1) instanceof Stmt.Jump jump && cycles + jump.cycles() <= 0) {
            throw new IllegalArgumentException("a jump takes time, or a loop could run for ever at once");
        }
    }

    /** The jump that ends the body, if there is one. */
    public Stmt.@Nullable Jump jump() {
        return !body.isEmpty() && body.get(body.size() - 1) instanceof Stmt.Jump jump ? jump : null;
    }

    /** Its cost before any jump, with the longest waits that it can meet. */
    public int mostCycles() {
        int most = cycles;
        for (int i = 0; i < body.size(); i++) {
            most += body.get(i) instanceof Stmt.Wait wait ? wait.most() : 0;
        }
        return most;
    }

    public boolean has(Class<? extends Stmt> kind) {
        for (int i = 0; i < body.size(); i++) {
            if (kind.isInstance(body.get(i))) {
                return true;
            }
        }
        return false;
    }
}
