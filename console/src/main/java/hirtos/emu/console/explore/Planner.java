package hirtos.emu.console.explore;

import hirtos.emu.core.engine.Hold;
import hirtos.emu.core.machine.Machine;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Chooses the holds of each run, as a pure function of the seed and the run's number. */
final class Planner {
    /** The first runs take the most promising targets in order. After them, so does every other run. */
    private static final int OPENING = 24;

    private static final int MOST_HOLDS = 3;

    /** How many instructions are watched for a second hold to aim at. */
    private static final long GLANCE = 300_000;

    private record Ranked(Hold hold, double rank) {}

    private final Scene plain;
    private final Horizon horizon;
    private final Settings settings;
    private final List<List<Target>> sites;
    private final List<Hold> inOrder;

    Planner(Scene plain, Horizon horizon, Settings settings) {
        this.plain = plain;
        this.horizon = horizon;
        this.settings = settings;
        SplittableRandom random = randomFor(0);
        sites = Targets.of(plain, 0, settings.longestHold(), random);
        List<Ranked> ranked = new ArrayList<>();
        for (List<Target> site : sites) {
            for (int i = 0; i < site.size(); i++) {
                Target target = site.get(i);
                double rank = target.cost + i + random.nextDouble();
                ranked.add(new Ranked(target.nearest().hold(plain, 0, settings.longestHold()), rank));
                if (!target.nearest().crossesCores()) {
                    ranked.add(new Ranked(target.nearest().hold(plain, 1, settings.longestHold()), rank + 2));
                }
            }
        }
        inOrder = ranked.stream()
                .sorted(Comparator.comparingDouble(Ranked::rank))
                .map(Ranked::hold)
                .distinct()
                .toList();
    }

    /** How many places in the code meet a rival. */
    long contested() {
        return sites.stream()
                .filter(site -> site.stream().anyMatch(target -> target.rival.isPresent()))
                .count();
    }

    /** {@code run} counts from 1. */
    List<Hold> plan(int run, Supplier<Lookout> lookout) {
        SplittableRandom random = randomFor(run);
        if (settings.uniform() || sites.isEmpty()) {
            return several(random, () -> anywhere(random));
        }
        int turn = run <= OPENING ? run - 1 : (run - OPENING) % 2 == 0 ? OPENING + ((run - OPENING) / 2) - 1 : -1;
        if (turn >= 0 && turn < inOrder.size()) {
            return List.of(inOrder.get(turn));
        }
        int kind = random.nextInt(10);
        if (kind < 5) {
            return followUp(choose(plain, sites, random), random, lookout.get());
        }
        return several(random, () -> kind < 9 ? choose(plain, sites, random) : anywhere(random));
    }

    /**
     * Watches what one hold leads to, and aims a second at that. Best is to hold a rival in its turn, until the first
     * actor has gone on.
     */
    private List<Hold> followUp(Hold first, SplittableRandom random, Lookout lookout) {
        List<Hold> one = List.of(first);
        Scene scene = lookout.around(one, horizon.soon(one), plain.shared(), GLANCE);
        Integer caught = scene.catches().get(first);
        if (caught == null || horizon.fails(scene.ending())) {
            return one;
        }
        Optional<Actor> held = Optional.of(scene.points().get(caught).actor());
        List<List<Target>> all = Targets.of(scene, caught + 1, settings.longestHold(), random);
        List<List<Target>> during = all.stream()
                .map(site -> site.stream()
                        .filter(target -> target.rival.equals(held)
                                && target.nearest().spot().time() < first.until() + Machine.QUANTUM)
                        .toList())
                .filter(site -> !site.isEmpty())
                .toList();
        List<List<Target>> choice = during.isEmpty() || random.nextInt(3) == 0 ? all : during;
        return choice.isEmpty() ? one : List.of(first, choose(scene, choice, random));
    }

    /** Takes the better of two sites, so that every target has a chance and the promising ones have more. */
    private Hold choose(Scene scene, List<List<Target>> among, SplittableRandom random) {
        List<Target> one = among.get(random.nextInt(among.size()));
        List<Target> other = among.get(random.nextInt(among.size()));
        List<Target> site = one.get(0).cost <= other.get(0).cost ? one : other;
        Target target = site.get(Math.min(random.nextInt(site.size()), random.nextInt(site.size())));
        Aim aim = random.nextInt(3) == 0 ? target.nearest() : target.any(random);
        return aim.hold(scene, random.nextInt(4) == 0 ? 1 + random.nextInt(3) : 0, settings.longestHold());
    }

    /** Whatever runs at a uniformly random instant is held until the next interrupt, or for the other cores' turns. */
    private Hold anywhere(SplittableRandom random) {
        int cores = plain.interrupts().size();
        Spot spot = new Spot(
                random.nextInt(cores),
                Hold.ANYWHERE,
                random.nextLong(Math.max(1, plain.ending().time())));
        Aim aim = cores > 1 && random.nextBoolean()
                ? new Aim(spot, spot.time() + Machine.QUANTUM, true)
                : new Aim(spot, plain.interruptAfter(spot.core(), spot.time()), false);
        return aim.hold(plain, 0, settings.longestHold());
    }

    private static List<Hold> several(SplittableRandom random, Supplier<Hold> source) {
        return Stream.generate(source)
                .limit(1L + random.nextInt(MOST_HOLDS))
                .distinct()
                .sorted(Comparator.comparingLong(Hold::from))
                .toList();
    }

    private SplittableRandom randomFor(int run) {
        return new SplittableRandom(new SplittableRandom(settings.seed()).nextLong() + run).split();
    }
}
