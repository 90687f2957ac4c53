package hirtos.emu.kernel;

import static hirtos.emu.kernel.Bench.INHERIT;
import static hirtos.emu.kernel.Move.ABORT_NEXT;
import static hirtos.emu.kernel.Move.ABORT_PREVIOUS;
import static hirtos.emu.kernel.Move.ACQUIRE_A;
import static hirtos.emu.kernel.Move.ACQUIRE_B;
import static hirtos.emu.kernel.Move.BROADCAST;
import static hirtos.emu.kernel.Move.DELAY;
import static hirtos.emu.kernel.Move.DELETE_SELF;
import static hirtos.emu.kernel.Move.DOZE;
import static hirtos.emu.kernel.Move.INTERRUPT;
import static hirtos.emu.kernel.Move.INTERRUPTS_OFF;
import static hirtos.emu.kernel.Move.INTERRUPTS_ON;
import static hirtos.emu.kernel.Move.LOCK_PREEMPTION;
import static hirtos.emu.kernel.Move.OVERLAP_NEXT;
import static hirtos.emu.kernel.Move.RELEASE;
import static hirtos.emu.kernel.Move.RELEASE_OLDER;
import static hirtos.emu.kernel.Move.REOPEN_A;
import static hirtos.emu.kernel.Move.REPLACE_NEXT;
import static hirtos.emu.kernel.Move.REPLACE_PREVIOUS;
import static hirtos.emu.kernel.Move.RESUME_NEXT;
import static hirtos.emu.kernel.Move.RESUME_PREVIOUS;
import static hirtos.emu.kernel.Move.SIGNAL;
import static hirtos.emu.kernel.Move.SUSPEND_NEXT;
import static hirtos.emu.kernel.Move.SUSPEND_SELF;
import static hirtos.emu.kernel.Move.TAKE_OVER_A;
import static hirtos.emu.kernel.Move.TRY_ACQUIRE_A;
import static hirtos.emu.kernel.Move.TRY_ACQUIRE_B;
import static hirtos.emu.kernel.Move.UNLOCK_PREEMPTION;
import static hirtos.emu.kernel.Move.WAIT;
import static hirtos.emu.kernel.Move.WAIT_ATOMIC;
import static hirtos.emu.kernel.Move.WAIT_FOR;
import static hirtos.emu.kernel.Move.YIELD;
import static hirtos.emu.kernel.Settings.Extension.COOPERATIVE;
import static hirtos.emu.kernel.Settings.Extension.ROTATING;

import hirtos.emu.kernel.Settings.Extension;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * What one search covers: three threads, two mutexes, a condition variable and an interrupt.
 *
 * @param ticks the length of a slice, a delay and a time-out, and the number of the wheel's spokes
 * @param extensions those that are on; with any, the objects are flexible ones
 */
record Bound(List<Integer> priorities, List<Integer> ceilings, int ticks, Calls calls, Set<Extension> extensions) {
    /** What threads do: any of the moves that the contract allows, or all of them in order, over and over. */
    @SuppressWarnings("ImmutableEnumChecker") // The list is made by List.of.
    enum Calls {
        ANY(anyBut()),
        WAITS(anyBut(WAIT_FOR, BROADCAST, YIELD, INTERRUPTS_OFF)),
        TURNS(anyBut(TRY_ACQUIRE_A, TRY_ACQUIRE_B, WAIT, DELAY)),
        LOOP(ACQUIRE_A, ACQUIRE_B, RELEASE, SIGNAL, WAIT_FOR, RELEASE, DELAY),

        /** Any order of release, and every way to end a claim. */
        CLAIMS(
                ACQUIRE_A,
                ACQUIRE_B,
                TRY_ACQUIRE_A,
                TRY_ACQUIRE_B,
                RELEASE,
                RELEASE_OLDER,
                TAKE_OVER_A,
                REOPEN_A,
                DELAY,
                ABORT_NEXT,
                ABORT_PREVIOUS,
                REPLACE_NEXT,
                REPLACE_PREVIOUS,
                DELETE_SELF,
                OVERLAP_NEXT),
        /** Parks in a critical section, which handlers, aborts and deletions end. */
        PARKS(
                INTERRUPT,
                INTERRUPTS_OFF,
                INTERRUPTS_ON,
                WAIT_ATOMIC,
                WAIT_FOR,
                SIGNAL,
                DELAY,
                YIELD,
                ABORT_NEXT,
                ABORT_PREVIOUS,
                REPLACE_NEXT,
                REPLACE_PREVIOUS),
        /** Blocking, yielding and ending under a preemption lock. */
        LOCKS(LOCK_PREEMPTION, UNLOCK_PREEMPTION, ACQUIRE_A, RELEASE, DELAY, YIELD, REPLACE_NEXT),
        /** Suspension of owners and of waiters. */
        SUSPENSIONS(
                SUSPEND_SELF,
                SUSPEND_NEXT,
                RESUME_NEXT,
                RESUME_PREVIOUS,
                ACQUIRE_A,
                TRY_ACQUIRE_A,
                RELEASE,
                DELAY,
                ABORT_NEXT,
                REPLACE_PREVIOUS),
        /** Suspension of a thread that is in a section, or in a sleep that may end early. */
        LOCKED_SUSPENSIONS(SUSPEND_SELF, SUSPEND_NEXT, RESUME_PREVIOUS, LOCK_PREEMPTION, UNLOCK_PREEMPTION, DOZE),
        /** Sleeps with and without early waking. */
        SLEEPS(DELAY, DOZE, ABORT_NEXT, REPLACE_PREVIOUS),
        FLEXIBLE_LOOP(
                ACQUIRE_A,
                ACQUIRE_B,
                RELEASE_OLDER,
                INTERRUPTS_OFF,
                SIGNAL,
                WAIT_FOR,
                INTERRUPTS_ON,
                LOCK_PREEMPTION,
                RELEASE,
                UNLOCK_PREEMPTION,
                DELAY);

        private final List<Move> moves;

        Calls(Move... moves) {
            this.moves = List.of(moves);
        }

        private static Move[] anyBut(Move... barred) {
            return EnumSet.allOf(Move.class).stream()
                    .filter(move -> !move.isExtension() && !List.of(barred).contains(move))
                    .toArray(Move[]::new);
        }
    }

    static final int THREADS = 3;

    private static final int CEILING = 3;
    private static final List<Integer> DISTINCT = List.of(1, 2, 3);
    private static final List<Integer> TWO_LOW = List.of(1, 1, 2);
    private static final List<Integer> EQUAL = List.of(1, 1, 1);
    private static final List<List<Integer>> RANKINGS = List.of(DISTINCT, TWO_LOW, List.of(1, 2, 2), EQUAL);
    private static final List<Integer> INHERITING = List.of(INHERIT, INHERIT);
    private static final List<Integer> MIXED = List.of(INHERIT, CEILING);
    private static final List<Integer> ONE_WITHOUT = List.of(Mutex.NO_PROTOCOL, INHERIT);

    static List<Bound> small() {
        return List.of(
                strict(DISTINCT, INHERITING, 1, Calls.WAITS),
                strict(TWO_LOW, MIXED, 1, Calls.TURNS),
                strict(TWO_LOW, MIXED, 1, Calls.LOOP),
                flexible(List.of(1, 32, 62), INHERITING, 1, Calls.CLAIMS),
                flexible(TWO_LOW, ONE_WITHOUT, 1, Calls.PARKS),
                flexible(EQUAL, INHERITING, 1, Calls.LOCKS, ROTATING),
                flexible(DISTINCT, INHERITING, 2, Calls.SLEEPS, COOPERATIVE),
                flexible(TWO_LOW, MIXED, 1, Calls.FLEXIBLE_LOOP));
    }

    /** Every move of the published design, with each choice of protocols and each way to rank three threads. */
    static List<Bound> largeStrict() {
        List<Bound> bounds = new ArrayList<>();
        for (List<Integer> priorities : RANKINGS) {
            for (List<Integer> ceilings : List.of(INHERITING, MIXED, List.of(CEILING, CEILING + 1))) {
                bounds.add(strict(priorities, ceilings, 1, Calls.ANY));
                bounds.add(strict(priorities, ceilings, 2, Calls.LOOP));
            }
        }
        return bounds;
    }

    /** Each group of the extensions' moves with each ranking, in both orders among equals, and once without preemption. */
    static List<Bound> largeFlexible() {
        List<Bound> bounds = new ArrayList<>();
        for (List<Integer> priorities : RANKINGS) {
            bounds.addAll(everyGroup(priorities));
            if (!priorities.equals(DISTINCT)) {
                bounds.addAll(everyGroup(priorities, ROTATING));
            }
        }
        bounds.addAll(everyGroup(TWO_LOW, ROTATING, COOPERATIVE));
        // A slice of one tick is the same whether it is renewed or not.
        for (Calls calls : List.of(Calls.LOCKS, Calls.SLEEPS, Calls.FLEXIBLE_LOOP)) {
            bounds.add(flexible(TWO_LOW, INHERITING, 2, calls, Extension.SLICES_STAY_SPENT));
        }
        return bounds;
    }

    private static List<Bound> everyGroup(List<Integer> priorities, Extension... policy) {
        List<Bound> bounds = new ArrayList<>();
        for (List<Integer> ceilings : List.of(INHERITING, MIXED, ONE_WITHOUT)) {
            bounds.add(flexible(priorities, ceilings, 1, Calls.CLAIMS, policy));
            bounds.add(flexible(priorities, ceilings, ceilings.equals(MIXED) ? 2 : 1, Calls.FLEXIBLE_LOOP, policy));
        }
        for (Calls calls : List.of(Calls.PARKS, Calls.LOCKS, Calls.SUSPENSIONS, Calls.LOCKED_SUSPENSIONS)) {
            bounds.add(flexible(priorities, INHERITING, 1, calls, policy));
        }
        bounds.add(flexible(priorities, INHERITING, 2, Calls.SLEEPS, policy));
        return bounds;
    }

    private static Bound strict(List<Integer> priorities, List<Integer> ceilings, int ticks, Calls calls) {
        return new Bound(priorities, ceilings, ticks, calls, Set.of());
    }

    private static Bound flexible(
            List<Integer> priorities, List<Integer> ceilings, int ticks, Calls calls, Extension... policy) {
        Set<Extension> on = EnumSet.of(Extension.DELETABLE_THREADS, Extension.SHARED_STACKS, Extension.WIDE_PRIORITIES);
        on.addAll(List.of(policy));
        return new Bound(priorities, ceilings, ticks, calls, on);
    }

    boolean isFlexible() {
        return !extensions.isEmpty();
    }

    boolean cooperates() {
        return extensions.contains(COOPERATIVE);
    }

    /** What each thread does over and over, or nothing if it is free to choose. */
    List<Move> loop() {
        return calls == Calls.LOOP || calls == Calls.FLEXIBLE_LOOP ? calls.moves : List.of();
    }

    /** Ticks always come. Under a loop so does the interrupt, whose handler signals. */
    boolean allows(Move move) {
        return calls.moves.contains(move)
                || move == Move.TICK
                || move == Move.RETURN_FROM_HANDLER
                || (!loop().isEmpty() && (move == INTERRUPT || (move == BROADCAST && !isFlexible())));
    }

    @Override
    public String toString() {
        return calls + ", priorities " + priorities + ", ceilings "
                + ceilings.toString().replace("" + INHERIT, "inherit").replace("" + Mutex.NO_PROTOCOL, "none") + ", "
                + ticks + "-tick times" + (extensions.contains(ROTATING) ? ", rotating" : "")
                + (cooperates() ? ", cooperative" : "")
                + (extensions.contains(Extension.SLICES_STAY_SPENT) ? ", spent slices" : "");
    }
}
