package hirtos.emu.console.explore;

import hirtos.emu.core.engine.Hold;
import hirtos.emu.core.machine.Machine;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Chooses the holds of each run, as a pure function of the seed and the run's number. */
final class Strategy {
    /** One run in this many is random. The others go through the list of plans. */
    private static final int RANDOM_EVERY = 4;

    private static final int MOST_HOLDS = 3;

    // How many of the best single holds are followed up, and with how many second holds each.
    private static final int FIRSTS = 128;
    private static final int SECONDS = 12;

    // How many single holds are worth one pair. Cores that nothing keeps in step give pairs more to find.
    private static final double PAIR_ON_ONE_CORE = 6;
    private static final double PAIR_ON_SEVERAL = 1;

    /** A single hold's place in the list doubles for each this many steps by which it is less promising than the best. */
    private static final double STEPS_PER_DOUBLING = 2;

    /** A site's chance in a random run halves for each step by which it is less promising, this many times at most. */
    private static final int FAINTEST = 3;

    /** How many random occurrences of a target are tried, beside its nearest and its last. */
    private static final int SAMPLES = 3;

    private static final int NO_SECOND = -1;

    private record Ranked<T>(T item, double rank) {}

    /** A hold, and the place of a second among those that the first makes worth trying. */
    private record Plan(Hold first, int second) {}

    private final Scene plain;
    private final Horizon horizon;
    private final Settings settings;
    private final List<List<Target>> sites;
    private final Optional<Long> outOfReach;
    private final List<Plan> plans;
    private final Map<Hold, List<Hold>> seconds = new ConcurrentHashMap<>();

    Strategy(Scene plain, Horizon horizon, Settings settings) {
        this.plain = plain;
        this.horizon = horizon;
        this.settings = settings;
        SplittableRandom random = randomFor(0);
        Targets targets = new Targets(plain, 0, settings.longestHold(), random);
        sites = targets.bySite();
        outOfReach = targets.outOfReach();
        List<Ranked<Hold>> singles = bestFirst(plain, sites, random);
        double pair = plain.cores() > 1 ? PAIR_ON_SEVERAL : PAIR_ON_ONE_CORE;
        List<Ranked<Plan>> ranked = new ArrayList<>();
        for (int i = 0; i < singles.size(); i++) {
            Ranked<Hold> single = singles.get(i);
            double place = (i + 1) * Math.pow(2, (single.rank - singles.get(0).rank) / STEPS_PER_DOUBLING);
            ranked.add(new Ranked<>(new Plan(single.item, NO_SECOND), place));
            for (int j = 0; j < SECONDS && i < FIRSTS; j++) {
                ranked.add(new Ranked<>(new Plan(single.item, j), pair * (place + 2) * (j + 1)));
            }
        }
        plans = inOrder(ranked).stream().map(Ranked::item).toList();
    }

    /** Each site's best target comes before the second best of a site like it. */
    private List<Ranked<Hold>> bestFirst(Scene scene, List<List<Target>> among, SplittableRandom random) {
        long longest = settings.longestHold();
        List<Ranked<Hold>> ranked = new ArrayList<>();
        for (List<Target> site : among) {
            for (int i = 0; i < site.size(); i++) {
                Target target = site.get(i);
                List<Integer> extras = extrasFor(target.nearest().way());
                double rank = target.cost + i + random.nextDouble();
                for (int j = 0; j < extras.size(); j++) {
                    ranked.add(new Ranked<>(target.nearest().hold(scene, extras.get(j), longest), rank + (2 * j)));
                }
                ranked.add(new Ranked<>(target.latest().hold(scene, extras.get(0), longest), rank + 1));
                for (int j = 0; j < SAMPLES; j++) {
                    ranked.add(new Ranked<>(target.any(random).hold(scene, extras.get(0), longest), rank + 1 + j));
                }
            }
        }
        return inOrder(ranked);
    }

    /** How many more ticks to wait, the likeliest first. HiRTOS's slice is two ticks, and RTX's five. */
    private static List<Integer> extrasFor(Aim.Way way) {
        return switch (way) {
            case PREEMPTS -> List.of(0, 1);
            case SHARES_SLICES -> List.of(1, 5, 0);
            case FROM_OUTSIDE -> List.of(0);
        };
    }

    /** Each item once, at its best rank. */
    private static <T> List<Ranked<T>> inOrder(List<Ranked<T>> ranked) {
        Set<T> seen = new HashSet<>();
        return ranked.stream()
                .sorted(Comparator.comparingDouble(Ranked::rank))
                .filter(each -> seen.add(each.item))
                .toList();
    }

    /** See {@link Targets#outOfReach()}. */
    Optional<Long> outOfReach() {
        return outOfReach;
    }

    long longestHold() {
        return settings.longestHold();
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
        int turn = run - 1 - (run / RANDOM_EVERY);
        if (run % RANDOM_EVERY != 0 && turn < plans.size()) {
            Plan plan = plans.get(turn);
            List<Hold> holds = plan.second == NO_SECOND ? List.of(plan.first) : followUp(plan, lookout);
            if (!holds.isEmpty()) {
                return holds;
            }
        }
        return several(random, () -> random.nextInt(8) == 0 ? anywhere(random) : choose(random));
    }

    /** Empty if there are too few second holds to choose from. */
    private List<Hold> followUp(Plan plan, Supplier<Lookout> lookout) {
        List<Hold> choice = seconds.get(plan.first);
        if (choice == null) {
            choice = secondsAfter(plan.first, lookout.get());
            seconds.put(plan.first, choice);
        }
        return plan.second < choice.size() ? List.of(plan.first, choice.get(plan.second)) : List.of();
    }

    /** Watches what a hold leads to. Best is to hold a rival in its turn, until the first actor has gone on. */
    private List<Hold> secondsAfter(Hold first, Lookout lookout) {
        Scene scene = lookout.glance(first, plain.shared());
        Integer caught = scene.catches().get(first);
        if (caught == null || (!scene.ending().timedOut() && horizon.fails(scene.ending()))) {
            return List.of();
        }
        // The answer must not depend on which run asks first.
        SplittableRandom random = randomFor(-first.from());
        Optional<Actor> held = Optional.of(scene.points().get(caught).actor());
        List<List<Target>> all = new Targets(scene, caught + 1, settings.longestHold(), random).bySite();
        List<List<Target>> during = all.stream()
                .map(site -> site.stream()
                        .filter(target -> target.rival.equals(held)
                                && target.nearest().spot().time() < first.until() + Machine.QUANTUM)
                        .limit(1)
                        .toList())
                .filter(site -> !site.isEmpty())
                .toList();
        return Stream.of(during, all.subList(0, Math.min(SECONDS, all.size())))
                .flatMap(among -> bestFirst(scene, among, random).stream())
                .map(Ranked::item)
                .distinct()
                .limit(SECONDS)
                .toList();
    }

    private Hold choose(SplittableRandom random) {
        int best = sites.get(0).get(0).cost;
        List<Target> site;
        do {
            site = sites.get(random.nextInt(sites.size()));
        } while (random.nextInt(1 << Math.min(site.get(0).cost - best, FAINTEST)) != 0);
        Target target = site.get(Math.min(random.nextInt(site.size()), random.nextInt(site.size())));
        int extra = random.nextInt(4) == 0 ? 1 + random.nextInt(3) : 0;
        return target.any(random).hold(plain, extra, settings.longestHold());
    }

    /** Whatever runs at a uniformly random instant is held until the next interrupt, or for the other cores' turns. */
    private Hold anywhere(SplittableRandom random) {
        int cores = plain.cores();
        Spot spot = new Spot(
                random.nextInt(cores),
                Hold.ANYWHERE,
                random.nextLong(Math.max(1, plain.ending().time())));
        Aim aim = cores > 1 && random.nextBoolean()
                ? new Aim(spot, spot.time() + Machine.QUANTUM, Aim.Way.FROM_OUTSIDE)
                : new Aim(spot, plain.interruptAfter(spot.core(), spot.time()), Aim.Way.PREEMPTS);
        return aim.hold(plain, 0, settings.longestHold());
    }

    private static List<Hold> several(SplittableRandom random, Supplier<Hold> source) {
        return Stream.generate(source)
                .limit(1L + random.nextInt(MOST_HOLDS))
                .distinct()
                .sorted(Comparator.comparingLong(Hold::from))
                .toList();
    }

    private SplittableRandom randomFor(long purpose) {
        return new SplittableRandom(new SplittableRandom(settings.seed()).nextLong() + purpose).split();
    }
}
