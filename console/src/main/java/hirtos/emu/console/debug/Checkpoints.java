package hirtos.emu.console.debug;

import hirtos.emu.core.state.Snapshot;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Snapshots along a run, thinned so that they lie densest near the present. */
final class Checkpoints {
    private static final int MOST = 128;

    /** With no more than these, thinning would make every replay long, so the oldest goes instead. */
    private static final int FEWEST = 4;

    /** {@code answers} is how many of the host's answers the guest had had; {@code bytes} is what it adds to the one before. */
    record Checkpoint(Position position, Snapshot state, long answers, long bytes) {}

    private final NavigableMap<Position, Checkpoint> all = new TreeMap<>();

    void add(Position position, Snapshot state, long answers) {
        all.put(position, new Checkpoint(position, state, answers, 0));
        weigh(position);
        weigh(all.higherKey(position));
    }

    Checkpoint oldest() {
        return all.firstEntry().getValue();
    }

    /** The latest at or before {@code position} whose own position passes the test, or else the oldest. */
    Checkpoint latest(Position position, Predicate<Position> test) {
        return all.headMap(position, true).descendingMap().values().stream()
                .filter(checkpoint -> test.test(checkpoint.position))
                .findFirst()
                .orElseGet(this::oldest);
    }

    void dropAfter(Position position) {
        all.tailMap(position, false).clear();
    }

    int count() {
        return all.size();
    }

    long bytes() {
        return all.values().stream().mapToLong(Checkpoint::bytes).sum();
    }

    /** Drops one if they take more than {@code room}, and says whether it did. One at or before the present stays. */
    boolean thin(long room, Position present) {
        if (all.size() < 2 || (all.size() <= MOST && bytes() <= room)) {
            return false;
        }
        List<Position> places = List.copyOf(all.keySet());
        int victim = 0;
        if (places.size() > FEWEST || present.isBefore(places.get(1))) {
            victim = leastMissed(places, present);
        }
        all.remove(places.get(victim));
        weigh(all.higherKey(places.get(victim)));
        return true;
    }

    /** The one that would leave the smallest gap for its distance from the present. */
    private static int leastMissed(List<Position> places, Position present) {
        int best = places.size() - 1;
        double least = Double.MAX_VALUE;
        for (int i = 1; i < places.size() - 1; i++) {
            double gap = places.get(i + 1).moves() - places.get(i - 1).moves();
            double loss = gap / (1 + Math.abs(present.moves() - places.get(i).moves()));
            if (loss < least) {
                least = loss;
                best = i;
            }
        }
        return best;
    }

    private void weigh(@Nullable Position position) {
        Checkpoint it = position == null ? null : all.get(position);
        if (it != null) {
            Map.Entry<Position, Checkpoint> before = all.lowerEntry(it.position);
            long bytes = it.state.bytesBeyond(before == null ? null : before.getValue().state);
            all.put(it.position, new Checkpoint(it.position, it.state, it.answers, bytes));
        }
    }
}
