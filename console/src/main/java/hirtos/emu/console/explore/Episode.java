package hirtos.emu.console.explore;

import hirtos.emu.core.engine.Hold;
import hirtos.emu.core.machine.Machine;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;

/**
 * What happened while one hold kept its actor.
 *
 * @param held the instruction that waited
 * @param next what the actor was about to touch, if that is known
 * @param meanwhile the points of others, until the actor went on
 */
record Episode(Hold hold, Point held, Optional<Touch> next, List<Point> meanwhile, NavigableSet<Long> interrupts) {
    /** How long before the end of a hold another core may have been, and still have needed all of it. */
    static final long SKEW = 3 * Machine.QUANTUM;

    /** Empty if the hold kept nothing. A run may end before the actor goes on; {@code plain} then says what was next. */
    static Optional<Episode> of(Hold hold, Scene scene, Scene plain) {
        Integer caught = scene.catches().get(hold);
        if (caught == null) {
            return Optional.empty();
        }
        Point held = scene.points().get(caught);
        List<Point> later = scene.points().subList(caught + 1, scene.points().size());
        List<Point> meanwhile =
                later.stream().takeWhile(point -> !point.isBy(held.actor())).toList();
        Optional<Point> next = meanwhile.size() < later.size()
                ? Optional.of(later.get(meanwhile.size()))
                : plain.points().stream()
                        .filter(point -> point.site() == held.site())
                        .min(Comparator.comparingLong(point -> Math.abs(point.time() - held.time())));
        return Optional.of(new Episode(hold, held, next.map(Point::touch), meanwhile, scene.interruptsIn(hold)));
    }

    /** The accesses of others that conflict with the actor's on either side of the hold. */
    List<Point> conflicts() {
        return meanwhile.stream()
                .filter(point -> point.touch().conflictsWith(held.last())
                        || next.filter(point.touch()::conflictsWith).isPresent())
                .toList();
    }

    /** Whether it needs no more than the next interrupt to come sooner, or the cores to be a little out of step. */
    boolean isBrief() {
        return hold.length() <= SKEW || (interrupts.size() == 1 && interrupts.last() > hold.until() - SKEW);
    }

    /** Whether the hold ends with the arrival of a new conflict. If not, others were only waiting for it to end. */
    boolean endsAsRivalArrives() {
        record Kind(Actor actor, long object, Touch.Kind kind) {}
        Set<Kind> seen = new HashSet<>();
        for (Point point : conflicts()) {
            long lastStretch = point.actor().core != hold.core()
                    ? hold.until() - SKEW
                    : interrupts.isEmpty() ? hold.from() : interrupts.last();
            if (seen.add(new Kind(
                            point.actor(), point.touch().object(), point.touch().kind()))
                    && point.time() >= lastStretch) {
                return true;
            }
        }
        return false;
    }
}
