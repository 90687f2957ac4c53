package hirtos.emu.kernel;

import static hirtos.emu.kernel.Bench.INHERIT;
import static hirtos.emu.kernel.Move.ACQUIRE_A;
import static hirtos.emu.kernel.Move.ACQUIRE_B;
import static hirtos.emu.kernel.Move.BROADCAST;
import static hirtos.emu.kernel.Move.DELAY;
import static hirtos.emu.kernel.Move.INTERRUPTS_OFF;
import static hirtos.emu.kernel.Move.RELEASE;
import static hirtos.emu.kernel.Move.SIGNAL;
import static hirtos.emu.kernel.Move.TRY_ACQUIRE_A;
import static hirtos.emu.kernel.Move.WAIT;
import static hirtos.emu.kernel.Move.WAIT_FOR;
import static hirtos.emu.kernel.Move.YIELD;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/**
 * What one search covers: three threads, two mutexes, a condition variable and an interrupt.
 *
 * @param ticks the length of a slice, a delay and a time-out, and the number of the wheel's spokes
 * @param barred the moves that are left out
 * @param loop what each thread does, over and over; if empty, a thread makes any call that its contract allows
 * @param flexible whether the objects are opened ones, and threads may be deleted
 */
record Bound(
        List<Integer> priorities,
        List<Integer> ceilings,
        int ticks,
        Set<Move> barred,
        List<Move> loop,
        boolean flexible) {
    static final int THREADS = 3;

    private static final int CEILING = 3;
    private static final List<Integer> DISTINCT = List.of(1, 2, 3);
    private static final List<Integer> INHERITING = List.of(INHERIT, INHERIT);
    private static final List<Integer> MIXED = List.of(INHERIT, CEILING);
    private static final List<Integer> ONE_WITHOUT = List.of(Mutex.NO_PROTOCOL, INHERIT);
    private static final List<Move> LOOP = List.of(ACQUIRE_A, ACQUIRE_B, RELEASE, SIGNAL, WAIT_FOR, RELEASE, DELAY);

    static List<Bound> small() {
        return List.of(
                free(DISTINCT, INHERITING, 1, WAIT_FOR, BROADCAST, YIELD, INTERRUPTS_OFF),
                free(List.of(1, 1, 2), MIXED, 1, TRY_ACQUIRE_A, Move.TRY_ACQUIRE_B, WAIT, DELAY),
                new Bound(List.of(1, 1, 2), MIXED, 1, Set.of(), LOOP, false),
                flexible(DISTINCT, INHERITING, Move.INTERRUPT, Move.TRY_ACQUIRE_B, INTERRUPTS_OFF, YIELD),
                flexible(
                        DISTINCT,
                        ONE_WITHOUT,
                        Move.INTERRUPT,
                        ACQUIRE_B,
                        TRY_ACQUIRE_A,
                        Move.TRY_ACQUIRE_B,
                        YIELD,
                        Move.TAKE_OVER_A),
                flexible(List.of(1, 1, 2), INHERITING, Move.INTERRUPT, Move.TRY_ACQUIRE_B, INTERRUPTS_OFF));
    }

    /** Every move, with each choice of protocols and each way to rank three threads. */
    static List<Bound> large() {
        List<Bound> bounds = new ArrayList<>();
        for (List<Integer> priorities : List.of(DISTINCT, List.of(1, 1, 2), List.of(1, 2, 2), List.of(1, 1, 1))) {
            for (List<Integer> ceilings : List.of(INHERITING, MIXED, List.of(CEILING, CEILING + 1))) {
                bounds.add(free(priorities, ceilings, 1));
                bounds.add(new Bound(priorities, ceilings, 2, Set.of(), LOOP, false));
            }
            bounds.add(flexible(priorities, MIXED));
            bounds.add(flexible(priorities, ONE_WITHOUT));
        }
        return bounds;
    }

    private static Bound free(List<Integer> priorities, List<Integer> ceilings, int ticks, Move... barred) {
        return new Bound(priorities, ceilings, ticks, Set.of(barred), List.of(), false);
    }

    private static Bound flexible(List<Integer> priorities, List<Integer> ceilings, Move... barred) {
        return new Bound(priorities, ceilings, 1, Set.of(barred), List.of(), true);
    }

    /** The fixed loop and strict objects cover the usual order among equals, so flexible ones take the other. */
    boolean rotates() {
        return flexible && Set.copyOf(priorities).size() < THREADS;
    }

    @Override
    public String toString() {
        String moves = barred.isEmpty() ? "any call" : "any call but " + new TreeSet<>(barred);
        return (flexible ? "flexible objects, " : "") + (rotates() ? "rotation, " : "") + "priorities " + priorities
                + ", ceilings "
                + ceilings.toString().replace("" + INHERIT, "inherit").replace("" + Mutex.NO_PROTOCOL, "none") + ", "
                + ticks + "-tick times, " + (loop.isEmpty() ? moves : "a fixed loop");
    }
}
