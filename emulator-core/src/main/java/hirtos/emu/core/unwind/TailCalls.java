package hirtos.emu.core.unwind;

import hirtos.emu.core.debuginfo.CallSite;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds the functions that left the stack by a tail call, where the compiler's account of calls allows only one way. */
final class TailCalls {
    private static final int MOST_STEPS = 200;

    private final Program program;
    private final int goal;
    private final List<CallSite> path = new ArrayList<>();
    private final List<List<CallSite>> found = new ArrayList<>();
    private int steps;
    private boolean uncertain;

    private TailCalls(Program program, int goal) {
        this.program = program;
        this.goal = goal;
    }

    /** The tail calls that lead from {@code call} into the function at {@code goal}, after {@code call} itself. */
    static Optional<List<CallSite>> chain(Program program, CallSite call, int goal) {
        TailCalls search = new TailCalls(program, goal);
        search.follow(call);
        return search.uncertain || search.found.size() != 1 ? Optional.empty() : Optional.of(search.found.get(0));
    }

    private void follow(CallSite call) {
        Optional<Integer> target = call.target();
        uncertain |= target.isEmpty() || ++steps > MOST_STEPS;
        if (uncertain) {
            return;
        }
        path.add(call);
        if (target.get() == goal) {
            found.add(List.copyOf(path));
        }
        program.callsAround(target.get()).stream().filter(CallSite::isTailCall).forEach(this::follow);
        path.remove(path.size() - 1);
    }
}
