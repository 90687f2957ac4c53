package hirtos.emu.console.explore;

import hirtos.emu.core.engine.Hold;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.time.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Shrinks a failing schedule, and finds out by experiment whether it shows a race. Any firmware with a deadline or a
 * watchdog fails if it is late enough. It has a race if it matters just where the time is lost.
 */
final class Inquest {
    /** How closely the shortest hold that fails is found. */
    private static final long PRECISION = 10 * Time.MICROSECOND;

    /** How many of its points back a hold is moved, in the experiments. */
    private static final List<Integer> STEPS_BACK = List.of(1, 2, 3, 5, 8, 16);

    /** A wait of a millisecond is commonly one tick, which can be over at once. */
    private static final long NEARLY_AT_ONCE = Time.MILLISECOND + Episode.SKEW;

    /** HiRTOS's, at its usual tick. */
    private static final long ONE_SLICE = NEARLY_AT_ONCE + Time.MILLISECOND;

    /**
     * A failure that needs a coincidence goes with each of one set of further delays; the second outlasts a time slice.
     * One that finds a square wave in the wrong half comes back in both, whatever the period.
     */
    private static final List<List<Integer>> TICKS_MORE = List.of(List.of(1, 2), List.of(3, 4, 6));

    private static final long NUDGE = 7 * Time.MICROSECOND;

    private static final long WATCHED = 5_000_000;

    private final Function<List<Hold>, Ending> trial;
    private final Lookout lookout;
    private final Horizon horizon;
    private final Scene plain;
    private final Ending failure;
    private final long longest;

    /** {@code trial} runs a schedule, up to {@link Horizon#soon}. */
    Inquest(
            Function<List<Hold>, Ending> trial,
            Lookout lookout,
            Horizon horizon,
            Scene plain,
            Ending failure,
            long longest) {
        this.longest = longest;
        this.trial = trial;
        this.lookout = lookout;
        this.horizon = horizon;
        this.plain = plain;
        this.failure = failure;
    }

    Finding conclude(int run, List<Hold> failing) {
        List<Hold> holds = shrink(failing);
        Scene scene = lookout.around(holds, horizon.soon(holds), plain.shared(), WATCHED);
        if (scene.shared().size() > plain.shared().size()) {
            scene = lookout.around(holds, horizon.soon(holds), scene.shared(), WATCHED);
        }
        List<Episode> episodes = new ArrayList<>();
        boolean race = false;
        for (Hold hold : holds) {
            Optional<Episode> episode = Episode.of(hold, scene, plain);
            episode.ifPresent(episodes::add);
            race = race || (episode.isPresent() && showsRace(holds, episode.get(), scene));
        }
        return new Finding(run, holds, scene.ending(), episodes, !race);
    }

    private List<Hold> shrink(List<Hold> failing) {
        List<Hold> holds = new ArrayList<>(fewest(failing));
        for (int i = holds.size() - 1; i >= 0; i--) {
            Hold hold = holds.get(i);
            // On a lone core, nobody else gets a turn but by an interrupt.
            List<Long> ticks = plain.cores() > 1 || plain.slice() > 0
                    ? List.of()
                    : List.copyOf(lookout.skim(holds).interruptsIn(hold));
            Hold shorter = shortest(holds, hold, ticks.size(), index -> ticks.get((int) index) + Scene.MARGIN)
                    .or(() -> shortest(
                            holds, hold, hold.length() / PRECISION, index -> hold.from() + ((index + 1) * PRECISION)))
                    .orElse(hold);
            holds.set(i, shorter);
        }
        return List.copyOf(holds);
    }

    /** Bisects {@code count} rising {@code ends} for the first with which the firmware still fails. */
    private Optional<Hold> shortest(List<Hold> holds, Hold hold, long count, LongUnaryOperator ends) {
        Optional<Hold> best = Optional.empty();
        long low = 0;
        long high = count;
        while (low < high) {
            long middle = (low + high) / 2;
            Hold shorter = hold.endingAt(ends.applyAsLong(middle) / Time.NANOSECOND * Time.NANOSECOND);
            if (failsAlike(replaced(holds, hold, shorter))) {
                best = Optional.of(shorter);
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return best;
    }

    /** Drops a hold, or has it take over the time of another on its core, for as long as the firmware still fails. */
    private List<Hold> fewest(List<Hold> holds) {
        List<List<Hold>> fewer = new ArrayList<>();
        List<List<Hold>> merged = new ArrayList<>();
        for (Hold dropped : holds) {
            List<Hold> rest =
                    holds.stream().filter(hold -> !hold.equals(dropped)).toList();
            fewer.add(rest);
            for (Hold kept : rest) {
                Hold both = new Hold(
                        kept.core(),
                        kept.address(),
                        Math.min(kept.from(), dropped.from()),
                        Math.max(kept.until(), dropped.until()));
                if (kept.core() == dropped.core() && both.length() <= longest) {
                    merged.add(replaced(rest, kept, both));
                }
            }
        }
        return Stream.concat(fewer.stream(), merged.stream())
                .filter(candidate -> !candidate.isEmpty() && failsAlike(candidate))
                .findFirst()
                .map(this::fewest)
                .orElse(holds);
    }

    private boolean showsRace(List<Hold> holds, Episode episode, Scene scene) {
        Hold hold = episode.hold();
        if (holds.size() == 1 && lacksOrder(episode)) {
            return true;
        }
        boolean arrives = (holds.size() == 1 && episode.isBrief()) || episode.endsAsRivalArrives();
        if (arrives && placeMatters(holds, episode, scene)) {
            return true;
        }
        if (holds.size() > 1) {
            return false;
        }
        // Lateness is never cured by more of it. Either this hold moved a later interrupt into a window, or it made
        // two threads due on the same tick.
        return (!arrives && !fails(List.of(hold.endingAt(hold.until() + NUDGE))))
                || TICKS_MORE.stream().anyMatch(all -> all.stream().allMatch(ticks -> isCured(hold, ticks, scene)));
    }

    /** Whether the firmware passes if the hold is so much longer. A run that is over too soon shows nothing. */
    private boolean isCured(Hold hold, int ticks, Scene scene) {
        long until = hold.until();
        for (int i = 0; i < ticks; i++) {
            until = plain.interruptAfter(hold.core(), until) + Scene.MARGIN;
        }
        Ending ending = trial.apply(List.of(hold.endingAt(until / Time.NANOSECOND * Time.NANOSECOND)));
        long delay = ending.timedOut() ? scene.ending().time() - hold.until() : Episode.SKEW;
        return !horizon.fails(ending) && ending.time() > until + delay;
    }

    /** Whether the firmware passes if the actor waits until the same instant at an earlier place in its job. */
    private boolean placeMatters(List<Hold> holds, Episode episode, Scene scene) {
        Point held = episode.held();
        List<Spot> earlier =
                scene.points().subList(0, Objects.requireNonNull(scene.catches().get(episode.hold()))).stream()
                        .filter(point -> point.isBy(held.actor()))
                        .map(point -> point.open() == null || scene.cores() > 1 || scene.slice() > 0
                                ? point.spot()
                                : point.open())
                        .filter(spot -> spot.time() > held.start().time() && spot.time() < held.time())
                        .distinct()
                        .toList();
        return Stream.concat(
                        STEPS_BACK.stream()
                                .filter(steps -> steps <= earlier.size())
                                .map(steps -> earlier.get(earlier.size() - steps)),
                        Stream.of(held.start()).filter(start -> start.time() < held.time()))
                .anyMatch(spot -> !fails(replaced(
                        holds, episode.hold(), spot.holdUntil(episode.hold().until()))));
    }

    /** Some lateness is a race all the same: the firmware counts on an order that nothing promises, and on no deadline. */
    private boolean lacksOrder(Episode episode) {
        if (episode.lostSignal().isPresent()
                || (failure.outcome() instanceof Outcome.Asleep && episode.endsAsRivalArrives())) {
            return true;
        }
        if (plain.readsClock()) {
            return false;
        }
        // On bare metal, a trap may be how the firmware reports a missed deadline.
        Machine machine = lookout.machine();
        boolean faulted = failure.outcome() instanceof Outcome.Faulted
                && machine.supervisor(machine.cores().get(0)).isPresent();
        boolean outOfStep = episode.hold().length() <= Episode.SKEW
                && episode.meanwhile().stream()
                        .anyMatch(point -> point.actor().core != episode.hold().core());
        return outOfStep
                || (episode.hold().length() <= ONE_SLICE && episode.readsReusedStack())
                || (faulted && episode.endsAsRivalArrives())
                || ((episode.isBrief() || episode.hold().length() <= NEARLY_AT_ONCE) && isReadTooSoon(episode));
    }

    /** Whether a rival read a variable that is written just once after start-up, by the job that was held. */
    private boolean isReadTooSoon(Episode episode) {
        Actor actor = episode.held().actor();
        Map<Long, List<Point>> changes = plain.points().stream()
                .filter(point -> !point.actor().name.startsWith(Cast.MAIN)
                        || point.actor().name.equals(actor.name))
                .filter(point -> point.touch().kind() == Touch.Kind.CHANGE
                        && point.touch().isMemory())
                .collect(Collectors.groupingBy(point -> point.touch().object()));
        return episode.meanwhile().stream()
                .filter(point -> point.touch().kind() == Touch.Kind.READ)
                .map(point -> changes.getOrDefault(point.touch().object(), List.of()))
                .anyMatch(all -> all.size() == 1
                        && all.get(0).actor().name.equals(actor.name)
                        && all.get(0).time() >= episode.held().time()
                        && all.get(0).start().equals(episode.held().start()));
    }

    private boolean fails(List<Hold> holds) {
        return horizon.fails(trial.apply(holds));
    }

    private boolean failsAlike(List<Hold> holds) {
        Ending ending = trial.apply(holds);
        return horizon.fails(ending) && ending.isLike(failure);
    }

    private static List<Hold> replaced(List<Hold> holds, Hold old, Hold other) {
        return holds.stream().map(hold -> hold.equals(old) ? other : hold).toList();
    }
}
