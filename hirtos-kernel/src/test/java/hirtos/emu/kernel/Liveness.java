package hirtos.emu.kernel;

import static hirtos.emu.kernel.Bound.THREADS;
import static hirtos.emu.kernel.KernelThread.Phase.BLOCKED_ON_CONDVAR;
import static hirtos.emu.kernel.KernelThread.Phase.RUNNABLE;
import static hirtos.emu.kernel.Situation.NONE;
import static hirtos.emu.kernel.Situation.OfCore.CURRENT;
import static hirtos.emu.kernel.Situation.OfCore.INTERRUPTS_ON;
import static hirtos.emu.kernel.Situation.OfCore.IN_HANDLER;
import static hirtos.emu.kernel.Situation.OfThread.AWAITED_MUTEX;
import static hirtos.emu.kernel.Situation.OfThread.NEWEST_MUTEX;
import static hirtos.emu.kernel.Situation.OfThread.OLDER_MUTEX;
import static hirtos.emu.kernel.Situation.OfThread.PLACE_IN_LOOP;
import static hirtos.emu.kernel.Situation.OfThread.PRIORITY;
import static hirtos.emu.kernel.Situation.OfThread.SLICE_LEFT;
import static hirtos.emu.kernel.Situation.OfThread.TICKS_ASKED_FOR;

import hirtos.emu.kernel.FairCycles.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Liveness properties 21 to 25 of the HiRTOS design. Each is written as the endless run that would break it: what holds
 * at every step, and the steps that its proviso says must keep coming.
 */
final class Liveness {
    private record Starvation(String property, Step always, List<Step> againAndAgain) {
        Starvation(String property, Step always, Step again) {
            this(property, always, List.of(again));
        }
    }

    private static final Step TICK = (s, move, next) -> move == Move.TICK;

    private Liveness() {}

    static Optional<String> firstFailure(Bound bound, List<Search.Node> nodes) {
        List<Starvation> all = new ArrayList<>(List.of(interruptsStayOff()));
        for (int t = 0; t < THREADS; t++) {
            all.add(neverRuns(t, bound));
            all.addAll(neverCompletes(t, bound));
            all.add(neverGetsMutex(t, 0));
            all.add(neverGetsMutex(t, 1));
            all.addAll(neverWakes(t));
        }
        return all.stream()
                .flatMap(run -> FairCycles.find(nodes, run.always, run.againAndAgain)
                        .map(trace -> "property " + run.property + " does not hold" + trace)
                        .stream())
                .findFirst();
    }

    /** Provided that guest code leaves its critical sections and handlers. */
    private static Starvation interruptsStayOff() {
        return new Starvation(
                "21 (interrupts come on again)",
                (s, move, next) -> s.get(INTERRUPTS_ON) == 0,
                (s, move, next) -> move == Move.INTERRUPTS_ON || move == Move.RETURN_FROM_HANDLER);
    }

    /**
     * Provided that higher priorities leave the core free, and that it is not deleted. Without preemption its own priority
     * must also settle: a boost may then come and go before it has run, and that sends it to the tail.
     */
    private static Starvation neverRuns(int t, Bound bound) {
        return new Starvation(
                "22 (runnable thread " + t + " runs)",
                (s, move, next) -> s.is(t, RUNNABLE)
                        && (!bound.cooperates() || keepsItsPriority(t, s, next))
                        && !move.deletes(t, s.caller())
                        && !liftsARival(t, s, move, next, bound),
                (s, move, next) -> freesTheCoreFor(t, s, move, next, bound));
    }

    /**
     * The same proviso, and that whichever threads keep running also keep making their calls. In the flexible loop threads
     * sleep while they own a mutex, so higher waiters could keep it from t though the core is often free.
     */
    private static List<Starvation> neverCompletes(int t, Bound bound) {
        List<Starvation> runs = new ArrayList<>();
        for (int set = 0; set < (1 << THREADS) && !bound.loop().isEmpty(); set++) {
            int running = set;
            List<Step> fair = new ArrayList<>(List.of((s, move, next) -> freesTheCoreFor(t, s, move, next, bound)));
            IntStream.range(0, THREADS)
                    .filter(u -> (running & (1 << u)) != 0)
                    .forEach(u -> fair.add((s, move, next) -> s.caller() == u && move.isCall()));
            int last = bound.loop().size() - 1;
            runs.add(new Starvation(
                    "23 (thread " + t + " completes its loop)",
                    (s, move, next) -> !liftsARival(t, s, move, next, bound)
                            && !(bound.isFlexible() && hasHigherWaiter(t, s))
                            && (s.get(CURRENT) == NONE || (running & (1 << s.get(CURRENT))) != 0)
                            && !(s.caller() == t && move.isCall() && s.get(t, PLACE_IN_LOOP) == last),
                    fair));
        }
        return runs;
    }

    /** Provided that owners release it or end, higher waiters do not keep coming, and its own priority settles. */
    private static Starvation neverGetsMutex(int t, int mutex) {
        return new Starvation(
                "24 (thread " + t + " gets mutex " + mutex + ")",
                (s, move, next) ->
                        s.get(t, AWAITED_MUTEX) == mutex && !hasHigherWaiter(t, s) && keepsItsPriority(t, s, next),
                (s, move, next) -> IntStream.range(0, THREADS).anyMatch(u -> givesUp(u, mutex, s, move)));
    }

    private static boolean givesUp(int owner, int mutex, Situation s, Move move) {
        boolean newest = s.get(owner, NEWEST_MUTEX) == mutex;
        boolean older = s.get(owner, OLDER_MUTEX) == mutex;
        return switch (move) {
            case RELEASE, WAIT -> newest && s.caller() == owner;
            case WAIT_FOR -> newest && s.caller() == owner && !s.isInSection(owner);
            case RELEASE_OLDER -> older && s.caller() == owner;
            case REOPEN_A -> mutex == 0;
            default -> (newest || older) && move.deletes(owner, s.caller());
        };
    }

    /**
     * Provided that it has a time-out, or that broadcasts or aborts keep coming, or signals while no higher waiter does. For
     * signals its own priority must also settle, since each change sends it to the tail of a FIFO.
     */
    private static List<Starvation> neverWakes(int t) {
        String property = "25 (waiting thread " + t + " wakes)";
        Step waits = (s, move, next) -> s.is(t, BLOCKED_ON_CONDVAR);
        return List.of(
                new Starvation(
                        property, (s, move, next) -> waits.test(s, move, next) && s.get(t, TICKS_ASKED_FOR) > 0, TICK),
                new Starvation(
                        property, waits, (s, move, next) -> move == Move.BROADCAST || move.aborts(t, s.caller())),
                new Starvation(
                        property,
                        (s, move, next) -> waits.test(s, move, next)
                                && noneAbove(t, s, u -> s.is(u, BLOCKED_ON_CONDVAR))
                                && keepsItsPriority(t, s, next),
                        (s, move, next) -> move == Move.SIGNAL));
    }

    /**
     * Higher priorities also take the core by lending themselves to t's equal. It then leaves its FIFO, and comes back at
     * the head if it is preempted as the boost ends.
     */
    private static boolean liftsARival(int t, Situation s, Move move, Situation next, Bound bound) {
        return IntStream.range(0, THREADS)
                .filter(u -> u != t
                        && bound.priorities().get(u).equals(bound.priorities().get(t)))
                .anyMatch(u -> next.get(u, PRIORITY) > s.get(u, PRIORITY) && !(move.isCall() && s.caller() == u));
    }

    /** A tick that finds the core idle, or the end of the slice of a thread that is not above t. A section puts that off, and a more urgent thread may have woken by then. */
    private static boolean freesTheCoreFor(int t, Situation s, Move move, Situation next, Bound bound) {
        int current = s.get(CURRENT);
        if (s.get(IN_HANDLER) != 0 || current == NONE) {
            return s.get(IN_HANDLER) == 0 && move == Move.TICK;
        }
        int left = s.get(current, SLICE_LEFT);
        boolean ends = move == Move.TICK
                ? left <= 1
                : left == 0 && (move == Move.UNLOCK_PREEMPTION || move == Move.INTERRUPTS_ON);
        return ends
                && noneAbove(t, s, u -> s.is(u, RUNNABLE))
                && !next.isInSection(current)
                && s.get(current, PRIORITY) <= bound.priorities().get(t);
    }

    private static boolean keepsItsPriority(int t, Situation s, Situation next) {
        return next.get(t, PRIORITY) == s.get(t, PRIORITY);
    }

    private static boolean hasHigherWaiter(int t, Situation s) {
        int mutex = s.get(t, AWAITED_MUTEX);
        return mutex != NONE && !noneAbove(t, s, u -> s.get(u, AWAITED_MUTEX) == mutex);
    }

    private static boolean noneAbove(int t, Situation s, IntPredicate rival) {
        return IntStream.range(0, THREADS).noneMatch(u -> rival.test(u) && s.get(u, PRIORITY) > s.get(t, PRIORITY));
    }
}
