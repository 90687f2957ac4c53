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
 * access is to move that access in front of it, and in between it and the actor's last one.
 */
final class Targets {
    /** How many different accesses to one object are remembered. */
    private static final int RIVALS = 12;

    // What makes a target less promising.
    private static final int ONE_SIDED = 1;
    private static final int UNCHANGED = 1;
    private static final int DISTANT = 1;
    private static final int IN_LIBRARY = 2;
    private static final int NO_RIVAL = 5;

    private static final long FAR_OFF = 20 * Time.MILLISECOND;

    private record Key(int site, int rivalSite, Touch.Kind kind) {}

    private final Scene scene;
    private final long longest;
    private final SplittableRandom random;
    private final Map<Long, Deque<Point>> ahead = new HashMap<>();
    private final Map<Key, Target> targets = new LinkedHashMap<>();

    private Targets(Scene scene, long longest, SplittableRandom random) {
        this.scene = scene;
        this.longest = longest;
        this.random = random;
    }

    /** Those of the points from index {@code first} on, grouped by site, with the most promising of each group first. */
    static List<List<Target>> of(Scene scene, int first, long longest, SplittableRandom random) {
        Targets found = new Targets(scene, longest, random);
        for (int i = scene.points().size() - 1; i >= first; i--) {
            found.visit(scene.points().get(i));
        }
        Map<Integer, List<Target>> sites = new LinkedHashMap<>();
        found.targets.values().stream()
                .sorted(Comparator.comparingInt((Target target) -> target.cost)
                        .thenComparingLong(target -> target.nearest().length()))
                .forEach(target -> sites.computeIfAbsent(target.site, site -> new ArrayList<>())
                        .add(target));
        return List.copyOf(sites.values());
    }

    private void visit(Point point) {
        List<Point> ofNext = rivals(point, point.touch());
        List<Point> ofLast = rivals(point, point.last());
        boolean aimed = false;
        for (Point rival : ofNext) {
            aimed |= aim(point, rival, ofLast);
        }
        for (Point rival : ofLast) {
            aimed |= !ofNext.contains(rival) && aim(point, rival, ofNext);
        }
        if (!aimed) {
            aimBlindly(point);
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

    private List<Point> rivals(Point point, Touch touch) {
        List<Point> rivals = new ArrayList<>(0);
        Deque<Point> later = ahead.get(touch.object());
        if (later != null) {
            for (Point other : later) {
                if (!other.isBy(point.actor()) && other.touch().conflictsWith(touch)) {
                    rivals.add(other);
                }
            }
        }
        return rivals;
    }

    /** A rival who also conflicts with the access on the other side of the point makes it the middle of a window. */
    private boolean aim(Point point, Point rival, List<Point> otherSide) {
        Aim aim = rival.actor().core == point.actor().core ? onSameCore(point, rival) : acrossCores(point, rival);
        if (aim == null || aim.length() >= longest) {
            return false;
        }
        boolean distant = aim.until()
                > Math.max(
                        scene.interruptAfter(aim.spot().core(), aim.spot().time()),
                        aim.spot().time() + (3 * Machine.QUANTUM));
        int cost = (otherSide.stream().anyMatch(other -> other.isBy(rival.actor())) ? 0 : ONE_SIDED)
                + (rival.touch().kind() == Touch.Kind.REWRITE ? UNCHANGED : 0)
                + (distant ? DISTANT : 0)
                + (aim.length() > FAR_OFF ? DISTANT : 0);
        add(point, new Key(point.site(), rival.site(), rival.touch().kind()), Optional.of(rival.actor()), aim, cost);
        return true;
    }

    private @Nullable Aim onSameCore(Point point, Point rival) {
        boolean isHandler = rival.actor().isHandler;
        Spot spot = point.guard() == Point.Guard.NO_THREADS && isHandler ? point.spot() : point.open();
        if (spot == null || (!isHandler && (point.actor().isHandler || rival.priority() < point.priority()))) {
            return null;
        }
        Long release = scene.interrupts().get(spot.core()).floor(rival.time());
        long next = scene.interruptAfter(spot.core(), spot.time());
        return new Aim(spot, release == null ? next : Math.max(release, next), false);
    }

    /** The rival's whole turn must come before the held core's next. */
    private static Aim acrossCores(Point point, Point rival) {
        return new Aim(point.spot(), Math.max(point.time(), rival.time()) + Machine.QUANTUM, true);
    }

    /** A rival may come only in a run that goes differently. */
    private void aimBlindly(Point point) {
        Spot spot = point.open() == null && scene.interrupts().size() > 1 ? point.spot() : point.open();
        if (spot != null) {
            Aim aim = point.open() == null
                    ? acrossCores(point, point)
                    : new Aim(spot, scene.interruptAfter(spot.core(), spot.time()), false);
            add(point, new Key(point.site(), 0, Touch.Kind.READ), Optional.empty(), aim, NO_RIVAL);
        }
    }

    private void add(Point point, Key key, Optional<Actor> rival, Aim aim, int cost) {
        int total = cost + (point.usersOwn() ? 0 : IN_LIBRARY);
        targets.computeIfAbsent(key, unused -> new Target(point.site(), rival, aim, total))
                .add(aim, total, random);
    }
}
