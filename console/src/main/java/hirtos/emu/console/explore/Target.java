package hirtos.emu.console.explore;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;

/** One place in the code and one access of a rival's, with some of the times that the two came near each other. */
final class Target {
    private static final int KEPT = 8;

    final int site;
    final Optional<Actor> rival;

    /** Lower is more promising. */
    int cost;

    private Aim nearest;
    private Aim latest;
    private final List<Aim> some = new ArrayList<>();
    private int seen;

    Target(int site, Optional<Actor> rival, Aim first, int cost) {
        this.site = site;
        this.rival = rival;
        this.nearest = first;
        this.latest = first;
        this.cost = cost;
    }

    /** Keeps a uniform sample (Vitter's algorithm R). */
    void add(Aim aim, int itsCost, SplittableRandom random) {
        if (itsCost < cost || (itsCost == cost && aim.length() <= nearest.length())) {
            nearest = aim;
            cost = itsCost;
        }
        latest = aim.spot().time() > latest.spot().time() ? aim : latest;
        int place = random.nextInt(++seen);
        if (some.size() < KEPT) {
            some.add(aim);
        } else if (place < KEPT) {
            some.set(place, aim);
        }
    }

    Aim nearest() {
        return nearest;
    }

    /** An event that is lost earlier is often made good by the next. */
    Aim latest() {
        return latest;
    }

    Aim any(SplittableRandom random) {
        return some.get(random.nextInt(some.size()));
    }
}
