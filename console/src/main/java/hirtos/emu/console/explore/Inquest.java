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
            long passes = hold.from();
            while (hold.until() - passes > PRECISION) {
                Hold shorter = hold.endingAt((passes + hold.until()) / 2 / Time.NANOSECOND * Time.NANOSECOND);
                if (failsAlike(replaced(holds, hold, shorter))) {
                    hold = shorter;
                    holds.set(i, hold);
                } else {
                    passes = shorter.until();
                }
            }
        }
        return List.copyOf(holds);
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
        if ((holds.size() == 1 && episode.isBrief()) || episode.endsAsRivalArrives()) {
            return placeMatters(holds, episode, scene);
        }
        // Lateness is never cured by more of it. This hold only moved a later interrupt into a window.
        return holds.size() == 1 && !fails(List.of(hold.endingAt(hold.until() + (7 * Time.MICROSECOND))));
    }

    /** Whether the firmware passes if the actor waits until the same instant at an earlier place in its job. */
    private boolean placeMatters(List<Hold> holds, Episode episode, Scene scene) {
        Point held = episode.held();
        List<Spot> earlier =
                scene.points().subList(0, Objects.requireNonNull(scene.catches().get(episode.hold()))).stream()
                        .filter(point -> point.isBy(held.actor()))
                        .map(point ->
                                point.open() == null || scene.interrupts().size() > 1 ? point.spot() : point.open())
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
