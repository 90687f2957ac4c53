package hirtos.emu.console.explore;

import hirtos.emu.core.engine.Hold;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.time.Time;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What happened while one hold kept its actor.
 *
 * @param held the instruction that waited
 * @param before what the actor touched just before: in one instruction, or in one critical section
 * @param after the same, just after
 * @param ahead the first few things that it touched from then on
 * @param meanwhile the points of others, until the actor went on
 * @param earlier the actor's points before the hold, the latest first
 * @param later everyone's after it began
 */
record Episode(
        Hold hold,
        Point held,
        List<Touch> before,
        List<Touch> after,
        List<Touch> ahead,
        List<Point> meanwhile,
        List<Point> earlier,
        List<Point> later,
        NavigableSet<Long> interrupts) {
    /** How long before the end of a hold another core may have been, and still have needed all of it. */
    static final long SKEW = 3 * Machine.QUANTUM;

    private static final int LONGEST_SECTION = 32;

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
        List<Point> next = later.subList(meanwhile.size(), later.size());
        if (next.isEmpty()) {
            next = plain.points().stream()
                    .dropWhile(point ->
                            point.time() < held.time() || !point.actor().name.equals(held.actor().name))
                    .toList();
        }
        List<Point> earlier = new ArrayList<>(scene.points().subList(0, caught));
        earlier.removeIf(point -> !point.isBy(held.actor()));
        Collections.reverse(earlier);
        List<Touch> before = new ArrayList<>(List.of(held.last()));
        before.addAll(held.step().before());
        before.addAll(firstSection(earlier));
        List<Touch> ahead = next.stream()
                .filter(point -> point.actor().name.equals(held.actor().name))
                .limit(LONGEST_SECTION)
                .map(Point::touch)
                .toList();
        return Optional.of(new Episode(
                hold, held, before, firstSection(next), ahead, meanwhile, earlier, later, scene.interruptsIn(hold)));
    }

    private static List<Touch> firstSection(List<Point> points) {
        return points.stream()
                .filter(point -> point.isBy(points.get(0).actor()))
                .takeWhile(point -> point.goesWith(points.get(0)))
                .limit(LONGEST_SECTION)
                .map(Point::touch)
                .toList();
    }

    /** The accesses of others that conflict with the actor's on either side of the hold. */
    List<Point> conflicts() {
        return meanwhile.stream()
                .filter(point -> Stream.concat(before.stream(), after.stream()).anyMatch(point.touch()::conflictsWith))
                .toList();
    }

    /** The signal that came during the hold, if the actor went on to wait for it without a look at what had changed. */
    Optional<Point> lostSignal() {
        for (Touch touch : ahead) {
            Optional<Point> conflict = meanwhile.stream()
                    .filter(point -> point.touch().conflictsWith(touch))
                    .filter(point -> touch.isMemory()
                            ? point.touch().kind() != Touch.Kind.READ
                            : KernelCalls.signals(point.touch().call()))
                    .findFirst();
            if (KernelCalls.waitsForSignal(touch.call())) {
                return conflict;
            }
            if (touch.isMemory() && conflict.isPresent()) {
                break;
            }
        }
        return Optional.empty();
    }

    /** Whether the actor went on to read a local variable of a rival's, which that had changed meanwhile. */
    boolean readsReusedStack() {
        return ahead.stream()
                .filter(touch -> !touch.isInLibrary())
                .limit(1)
                .anyMatch(read -> read.kind() == Touch.Kind.READ
                        && meanwhile.stream()
                                .map(Point::touch)
                                .anyMatch(write -> write.stacked()
                                        && write.kind() == Touch.Kind.CHANGE
                                        && write.conflictsWith(read)));
    }

    /** Whether it needs no more than the next interrupt to come sooner, or the cores to be a little out of step. */
    boolean isBrief() {
        return hold.length() <= SKEW || (interrupts.size() == 1 && endsWithInterrupt());
    }

    private boolean endsWithInterrupt() {
        return !interrupts.isEmpty() && interrupts.last() > hold.until() - SKEW;
    }

    /** Whether the hold ends with the arrival of a new conflict. If not, others were only waiting for it to end. */
    boolean endsAsRivalArrives() {
        record Kind(Actor actor, long object, Touch.Kind kind) {}
        Set<Kind> seen = new HashSet<>();
        for (Point point : conflicts()) {
            long lastStretch = point.actor().isApartFrom(held.actor())
                    ? hold.until() - SKEW
                    : endsWithInterrupt() ? interrupts.last() : hold.length() <= SKEW ? hold.from() : Time.NEVER;
            if (seen.add(new Kind(
                            point.actor(), point.touch().object(), point.touch().kind()))
                    && point.time() >= lastStretch) {
                return true;
            }
        }
        return false;
    }
}
