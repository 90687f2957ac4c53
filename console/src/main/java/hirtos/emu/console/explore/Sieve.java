package hirtos.emu.console.explore;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.time.Time;
import java.util.HashMap;
import java.util.Map;

/** Chooses the accesses of a run that become {@link Point}s, so that a bounded number last to the end of a long one. */
final class Sieve {
    private static final int MOST_POINTS = 300_000;

    /** Beyond those, room for accesses that are new, and for the next of others to the same objects. */
    private static final int RESERVE = 30_000;

    private static final int ANSWERS = 4;

    /** A loop's repeats of one access are kept this many times in each stretch of this length. */
    private static final int REPEATS = 2;

    private static final long STRETCH = 50 * Time.MICROSECOND;

    /** The stretch doubles after this many points. */
    private static final int POINTS_PER_DOUBLING = MOST_POINTS / 12;

    /** How often an access has been made in the stretch that ends at this cycle. */
    private static final class Repeats {
        long until;
        long count;
    }

    /** Who last made a new access to an object, and how many more of others' are wanted. */
    private record Novelty(Actor actor, int wanted) {}

    private final Map<Long, Repeats> repeats = new HashMap<>();
    private final Map<Long, Novelty> novelties = new HashMap<>();
    private int kept;

    boolean isFull() {
        return kept >= MOST_POINTS + RESERVE;
    }

    boolean keeps(Cpu cpu, Actor actor, int site, Touch touch) {
        if (isFull()) {
            return false;
        }
        long key = (((long) site << Integer.SIZE) + (touch.kind() == Touch.Kind.CHANGE ? 1 : 0)) ^ touch.object();
        Repeats seen = repeats.computeIfAbsent(key, unused -> new Repeats());
        boolean isNew = seen.count == 0;
        if (cpu.cycles >= seen.until) {
            long stretch = STRETCH << (Math.min(kept, MOST_POINTS) / POINTS_PER_DOUBLING);
            seen.until = cpu.clock().firstTickFrom(((cpu.time() / stretch) + 1) * stretch);
            seen.count = 0;
        }
        boolean isDue = seen.count++ < REPEATS && kept < MOST_POINTS;
        boolean keeps = answers(actor, touch.object()) || isNew || isDue;
        if (isNew && kept >= POINTS_PER_DOUBLING) {
            novelties.put(touch.object(), new Novelty(actor, ANSWERS));
        }
        kept += keeps ? 1 : 0;
        return keeps;
    }

    private boolean answers(Actor actor, long object) {
        Novelty novelty = novelties.get(object);
        if (novelty == null || novelty.wanted == 0 || novelty.actor.equals(actor)) {
            return false;
        }
        novelties.put(object, new Novelty(novelty.actor, novelty.wanted - 1));
        return true;
    }
}
