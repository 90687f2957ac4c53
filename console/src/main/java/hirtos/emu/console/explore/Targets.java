package hirtos.emu.console.explore;

import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.time.Time;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Pairs each point of a scene with the next conflicting accesses of other actors. To hold the point until such an
 * access is to move that access in front of it, and in between it and the actor's last ones.
 */
final class Targets {
    /** How many different accesses to one object are remembered. */
    private static final int RIVALS = 12;

    // What makes a target less promising than the middle of a read-modify-write in the user's code.
    private static final int TWO_WORDS = 1;
    private static final int ONE_SIDED = 2;
    private static final int UNCHANGED = 1;
    private static final int DISTANT = 1;
    private static final int IN_LIBRARY = 1;
    private static final int HOUSEKEEPING = 2;
    private static final int GUARDED_BY_LIBRARY = 4;
    private static final int UNDER_ONE_MUTEX = 3;
    private static final int NO_RIVAL = 6;

    private static final long FAR_OFF = 20 * Time.MILLISECOND;

    private record Key(int site, int rivalSite, Touch.Kind kind) {}

    /** Where a point can be held: at its own instruction, or where its library was called. */
    private record Place(
            Point point, int site, Spot spot, @Nullable Spot open, List<Touch> before, int cost) {}

    private final Scene scene;
    private final long longest;
    private final SplittableRandom random;
    private final Map<Long, Deque<Point>> ahead = new HashMap<>();
    private final Map<Key, Target> targets = new LinkedHashMap<>();
    private final Map<Key, Long> refused = new HashMap<>();

    /** Those of the points from index {@code first} on. */
    Targets(Scene scene, int first, long longest, SplittableRandom random) {
        this.scene = scene;
        this.longest = longest;
        this.random = random;
        for (int i = scene.points().size() - 1; i >= first; i--) {
            visit(scene.points().get(i));
        }
    }

    /** Grouped by site, with the most promising of each group first. */
    List<List<Target>> bySite() {
        Map<Integer, List<Target>> sites = new LinkedHashMap<>();
        targets.values().stream()
                .sorted(Comparator.comparingInt((Target target) -> target.cost)
                        .thenComparingLong(target -> target.nearest().length()))
                .forEach(target -> sites.computeIfAbsent(target.site, site -> new ArrayList<>())
                        .add(target));
        return List.copyOf(sites.values());
    }

    /** How long a hold must be to reach the rival of an unguarded read-modify-write that none of these reaches. */
    Optional<Long> outOfReach() {
        return refused.entrySet().stream()
                .filter(entry -> !targets.containsKey(entry.getKey()))
                .map(Map.Entry::getValue)
                .min(Comparator.naturalOrder());
    }

    private void visit(Point point) {
        List<Point> ofNext = rivals(point, List.of(point.touch()));
        Point.Step step = point.step();
        if (point.touch().isInLibrary()) {
            boolean guarded = point.guard() != Point.Guard.NONE || point.touch().call() != null;
            int cost = guarded ? GUARDED_BY_LIBRARY : IN_LIBRARY;
            visit(new Place(point, point.site(), point.spot(), point.open(), List.of(point.last()), cost), ofNext);
        } else {
            visit(new Place(point, point.site(), point.spot(), point.open(), step.before(), 0), ofNext);
        }
        if (step.call() != null) {
            visit(new Place(point, step.callSite(), step.call(), step.call(), step.before(), 0), ofNext);
        }
        if (point.touch().object() != Touch.NOTHING) {
            Deque<Point> later = ahead.computeIfAbsent(point.touch().object(), object -> new ArrayDeque<>());
            later.removeIf(other -> other.site() == point.site()
                    && other.touch().kind() == point.touch().kind());
            if (later.size() == RIVALS) {
                later.removeLast();
            }
            later.addFirst(point);
        }
    }

    private void visit(Place place, List<Point> ofNext) {
        List<Point> ofLast = rivals(place.point, place.before);
        boolean aimed = false;
        for (Point rival : ofNext) {
            aimed |= aim(place, rival, ofLast);
        }
        for (Point rival : ofLast) {
            aimed |= !rival.touch().conflictsWith(place.point.touch()) && aim(place, rival, ofNext);
        }
        if (!aimed) {
            aimBlindly(place);
        }
    }

    private List<Point> rivals(Point point, List<Touch> touches) {
        List<Point> rivals = new ArrayList<>(0);
        for (Touch touch : touches) {
            Deque<Point> later = ahead.get(touch.object());
            if (later != null) {
                for (Point other : later) {
                    if (!other.isBy(point.actor()) && other.touch().conflictsWith(touch)) {
                        rivals.add(other);
                    }
                }
            }
        }
        return rivals;
    }

    private boolean aim(Place place, Point rival, List<Point> otherSide) {
        Actor actor = place.point.actor();
        Aim aim = rival.actor().isApartFrom(actor) ? fromOutside(place, rival) : inOneProgram(place, rival);
        if (aim == null) {
            return false;
        }
        Touch touch = rival.touch();
        Key key = touch.isInLibrary()
                ? new Key(
                        place.site,
                        rival.actor().name.hashCode() + (touch.isHousekeeping() ? 0 : touch.line()),
                        Touch.Kind.CHANGE)
                : new Key(place.site, rival.site(), touch.kind());
        int cost = costOf(place, rival, otherSide);
        if (aim.length() >= longest) {
            if (cost == 0 && place.spot.equals(place.open)) {
                refused.merge(key, aim.length(), Math::min);
            }
            return false;
        }
        long soon = Math.max(
                scene.interruptAfter(actor.core, aim.spot().time()), aim.spot().time() + Episode.SKEW);
        cost += (aim.until() > soon ? DISTANT : 0) + (aim.length() > FAR_OFF ? DISTANT : 0);
        add(key, Optional.of(rival.actor()), aim, cost);
        return true;
    }

    /** A rival who also conflicts with an access on the other side of the place makes it the middle of a window. */
    private static int costOf(Place place, Point rival, List<Point> otherSide) {
        Point point = place.point;
        Touch touch = rival.touch();
        if (point.nestsMutex() && rival.nestsMutex() && (KernelCalls.mutexOf(touch) & point.mutexes()) != 0) {
            // The two may be part of a cycle.
            return place.cost;
        }
        boolean oneWord = touch.isMemory()
                && !touch.isInLibrary()
                && touch.conflictsWith(point.touch())
                && place.before.stream().anyMatch(touch::conflictsWith);
        boolean twoSided = otherSide.stream().anyMatch(other -> other.isBy(rival.actor()));
        long mutexes = rival.mutexes() | KernelCalls.mutexOf(touch);
        boolean excluded = !rival.actor().isApartFrom(point.actor()) && (mutexes & point.mutexes()) != 0;
        return place.cost
                + (oneWord ? 0 : twoSided ? TWO_WORDS : ONE_SIDED)
                + (touch.kind() == Touch.Kind.REWRITE ? UNCHANGED : 0)
                + (touch.isHousekeeping() ? HOUSEKEEPING : 0)
                + (excluded ? UNDER_ONE_MUTEX : 0);
    }

    private @Nullable Aim inOneProgram(Place place, Point rival) {
        Point point = place.point;
        boolean isHandler = rival.actor().isHandler;
        Spot spot = point.guard() == Point.Guard.NO_THREADS && isHandler ? place.spot : place.open;
        if (spot == null || (!isHandler && (point.actor().isHandler || rival.priority() < point.priority()))) {
            return null;
        }
        Long release = scene.interrupts().get(spot.core()).floor(rival.time());
        long next = scene.interruptAfter(spot.core(), spot.time());
        Aim.Way way = isHandler || rival.priority() > point.priority() ? Aim.Way.PREEMPTS : Aim.Way.SHARES_SLICES;
        return new Aim(spot, release == null ? next : Math.max(release, next), way);
    }

    /** The rival's whole turn must come before the held core's next, or the held partition's slice must run out. */
    private Aim fromOutside(Place place, Point rival) {
        long due = Math.max(place.spot.time(), rival.time());
        boolean sharesCore = rival.actor().core == place.spot.core() && !rival.isBy(place.point.actor());
        return new Aim(place.spot, due + (sharesCore ? scene.slice() : Machine.QUANTUM), Aim.Way.FROM_OUTSIDE);
    }

    /** A rival may come only in a run that goes differently. */
    private void aimBlindly(Place place) {
        Key key = new Key(place.site, 0, Touch.Kind.READ);
        if (place.open != null) {
            long next = scene.interruptAfter(place.open.core(), place.open.time());
            add(key, Optional.empty(), new Aim(place.open, next, Aim.Way.PREEMPTS), NO_RIVAL + place.cost);
        } else if (scene.cores() > 1) {
            add(key, Optional.empty(), fromOutside(place, place.point), NO_RIVAL + place.cost);
        }
    }

    private void add(Key key, Optional<Actor> rival, Aim aim, int cost) {
        targets.computeIfAbsent(key, unused -> new Target(key.site, rival, aim, cost))
                .add(aim, cost, random);
    }
}
