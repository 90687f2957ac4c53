package hirtos.emu.kernel;

import static hirtos.emu.kernel.Bound.THREADS;
import static hirtos.emu.kernel.KernelThread.Phase.RUNNABLE;
import static hirtos.emu.kernel.KernelThread.Phase.RUNNING;
import static hirtos.emu.kernel.KernelThread.Phase.SUSPENDED;
import static hirtos.emu.kernel.Situation.OfThread.DOZING;
import static hirtos.emu.kernel.Situation.OfThread.SLICE_LEFT;
import static hirtos.emu.kernel.Situation.OfThread.TICKS_TO_TIME_OUT;

import java.util.Optional;
import java.util.stream.IntStream;

/** What the extensions promise of every step, and no single state shows. */
final class StepProperties {
    private StepProperties() {}

    static Optional<String> firstFailure(Bound bound, Situation s, Move move, Situation next) {
        for (int t = 0; t < THREADS; t++) {
            if (s.is(t, RUNNING) && next.isInSection(t) && (next.is(t, RUNNABLE) || next.is(t, SUSPENDED))) {
                return Optional.of("a thread in a section lost the core without blocking");
            }
            if (bound.cooperates() && isPreempted(t, s, move, next)) {
                return Optional.of("a cooperating thread lost the core within its slice");
            }
            if (wakesEarly(t, s, move, next) && !isAloneAndFirst(t, s, move, next)) {
                return Optional.of("a sleep ended early while another thread could run, or was due before it");
            }
        }
        return Optional.empty();
    }

    private static boolean isPreempted(int t, Situation s, Move move, Situation next) {
        return s.is(t, RUNNING) && next.is(t, RUNNABLE) && move != Move.YIELD && s.get(t, SLICE_LEFT) > ticksOf(move);
    }

    private static boolean wakesEarly(int t, Situation s, Move move, Situation next) {
        return s.get(t, DOZING) != 0
                && next.get(t, DOZING) == 0
                && s.get(t, TICKS_TO_TIME_OUT) > ticksOf(move)
                && !move.aborts(t, s.caller())
                && !move.deletes(t, s.caller());
    }

    private static boolean isAloneAndFirst(int t, Situation s, Move move, Situation next) {
        int left = s.get(t, TICKS_TO_TIME_OUT) - ticksOf(move);
        return next.is(t, RUNNING)
                && IntStream.range(0, THREADS)
                        .noneMatch(u -> next.is(u, RUNNABLE)
                                || (next.get(u, TICKS_TO_TIME_OUT) != 0 && next.get(u, TICKS_TO_TIME_OUT) < left));
    }

    private static int ticksOf(Move move) {
        return move == Move.TICK ? 1 : 0;
    }
}
