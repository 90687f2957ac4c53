package hirtos.emu.core.unwind;

import hirtos.emu.core.cpu.DebugView;
import hirtos.emu.core.debuginfo.FrameRules;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Range;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Works out a frame that the compiler did not describe, by following every path from the function's entry through the
 * instructions' IR. Only what holds on all paths is kept, so code that it cannot follow gives no frame, not a wrong one.
 */
final class CodeWalk {
    private static final int MOST_STEPS = 20_000;

    /** How near to an instruction a word must lie to count as a literal, which does not change. */
    private static final int LITERAL_REACH = 4096;

    private record Point(int pc, int context, Instruction instruction, Knowledge before) {}

    private final Program program;
    private final DebugView view;
    private final Range function;
    private final NavigableMap<Integer, Point> points = new TreeMap<>(Integer::compareUnsigned);
    private final Set<Integer> pending = new TreeSet<>();

    /** What holds at every jump through a table. */
    private @Nullable Knowledge atSwitch;

    /** A jump out of {@code function} with nothing on the stack is a tail call, and is not followed. */
    CodeWalk(Program program, DebugView view, int entry, Range function) {
        this.program = program;
        this.view = view;
        this.function = function;
        arrive(entry, 0, Knowledge.onEntry(view));
        for (int steps = 0; !pending.isEmpty() && steps < MOST_STEPS; steps++) {
            int address = pending.iterator().next();
            pending.remove(address);
            step(Objects.requireNonNull(points.get(address)));
        }
    }

    /** For the instruction that holds {@code address}, if a path leads to it. */
    Optional<FrameRules> rulesAt(int address) {
        return pointAt(address).flatMap(point -> point.before.rules());
    }

    boolean reaches(int address) {
        return pointAt(address).isPresent();
    }

    /** For a call in one of the cases of a {@code switch}, which all start with the frame that the jump had. */
    Optional<FrameRules> rulesInSwitch() {
        return atSwitch == null || !pending.isEmpty() || atSwitch.hasNoFrame() ? Optional.empty() : atSwitch.rules();
    }

    private Optional<Point> pointAt(int address) {
        return Optional.ofNullable(points.floorEntry(address))
                .filter(found -> pending.isEmpty()
                        && Range.of(found.getKey(), found.getValue().instruction.length())
                                .contains(address))
                .map(Map.Entry::getValue);
    }

    private void step(Point point) {
        Knowledge known = point.before.copy();
        boolean links = false;
        for (Stmt stmt : point.instruction.body()) {
            links |= stmt instanceof Stmt.Assign assign && assign.slot().index() == view.returnRegister();
            known.apply(
                    stmt,
                    address -> Math.abs((long) address - point.pc) <= LITERAL_REACH
                            ? program.word(address)
                            : OptionalInt.empty());
            if (stmt instanceof Stmt.Guard) {
                goOn(point, known);
            } else if (stmt instanceof Stmt.Jump jump && jump.kind() == Stmt.Jump.Kind.CALL && links) {
                known.afterCall();
            } else if (stmt instanceof Stmt.Jump jump) {
                // That includes a call that links through another register, as to a routine that saves registers.
                jump(jump, known);
                return;
            }
        }
        goOn(point, known);
    }

    private void jump(Stmt.Jump jump, Knowledge known) {
        OptionalInt target = known.constant(jump.target());
        if (target.isEmpty() && jump.kind() == Stmt.Jump.Kind.BRANCH) {
            atSwitch = atSwitch == null ? known : atSwitch;
            atSwitch.meet(known);
        } else if (target.isPresent()
                && (function.contains(target.getAsInt() & ~1)
                        || !known.hasNoFrame()
                        || jump.kind() == Stmt.Jump.Kind.CALL)) {
            arrive(target.getAsInt(), 0, known);
        }
    }

    /** What follows a call that never returns, or a return from an exception, may be another function. */
    private void goOn(Point point, Knowledge known) {
        int next = point.pc + point.instruction.length();
        if (!program.isFunctionBoundary(next & ~1)) {
            arrive(next, point.instruction.nextContext(), known);
        }
    }

    private void arrive(int pc, int context, Knowledge known) {
        Point point = points.get(pc & ~1);
        if (point == null && program.isMemory(pc)) {
            points.put(pc & ~1, new Point(pc, context, program.decode(pc, context), known.copy()));
            pending.add(pc & ~1);
        } else if (point != null && point.before.meet(known)) {
            pending.add(pc & ~1);
        }
    }
}
