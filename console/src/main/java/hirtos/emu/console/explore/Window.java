package hirtos.emu.console.explore;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The accesses that explain an episode: the held actor's on either side, and its rivals' between them. */
record Window(Optional<Touch> before, List<Point> rivals, Optional<Touch> after) {
    /** How many of the user's own accesses are looked through on each side, for one that a rival conflicts with. */
    private static final int FURTHEST = 4;

    private static final int MOST_BYSTANDERS = 6;

    /** The nearest accesses, unless they are a library's business and the user's variables tell more. */
    static Window of(Episode episode) {
        Set<Long> schedulers = episode.meanwhile().stream()
                .map(Point::touch)
                .filter(Touch::isHousekeeping)
                .map(Touch::object)
                .collect(Collectors.toSet());
        List<Point> conflicts = episode.conflicts();
        List<Point> telling = conflicts.stream()
                .filter(point -> !point.touch().isInLibrary()
                        || !schedulers.contains(point.touch().object()))
                .toList();
        Window near = near(episode, telling.isEmpty() ? conflicts : telling);
        boolean isPlain = episode.lostSignal().isPresent()
                || near.before
                        .filter(touch -> isUsersVariable(touch) && isContested(touch, conflicts))
                        .isPresent();
        return isPlain ? near : wide(episode).orElse(near);
    }

    private static Window near(Episode episode, List<Point> conflicts) {
        Optional<Touch> before = contested(episode.before(), conflicts);
        Optional<Touch> after = contested(episode.after(), conflicts);
        List<Touch> shown = Stream.concat(before.stream(), after.stream()).toList();
        return new Window(before, rivals(episode, conflicts, shown), after);
    }

    private static Optional<Window> wide(Episode episode) {
        Point held = episode.held();
        List<Point> others = untilCallReturns(episode);
        Optional<Touch> before = firstContested(
                episode.earlier().stream()
                        .takeWhile(point -> point.time() >= held.start().time()),
                others);
        Optional<Touch> after =
                firstContested(episode.later().stream().filter(point -> point.isBy(held.actor())), others);
        List<Point> rivals = others.stream()
                .filter(point -> Stream.concat(before.stream(), after.stream()).anyMatch(point.touch()::conflictsWith))
                .toList();
        return before.map(touch -> new Window(before, rivals, after));
    }

    /** A rival that needs the held actor's lock has its turn only when the call that was held lets that go. */
    private static List<Point> untilCallReturns(Episode episode) {
        Actor actor = episode.held().actor();
        Optional<Point> call = episode.later().stream()
                .filter(point -> point.isBy(actor))
                .findFirst()
                .filter(point -> point.touch().isInLibrary());
        return episode.later().stream()
                .takeWhile(point ->
                        !point.isBy(actor) || call.filter(point::goesWith).isPresent())
                .filter(point -> !point.isBy(actor))
                .toList();
    }

    private static Optional<Touch> firstContested(Stream<Point> own, List<Point> others) {
        return own.map(Point::touch)
                .filter(Window::isUsersVariable)
                .limit(FURTHEST)
                .filter(touch -> isContested(touch, others))
                .findFirst();
    }

    private static boolean isUsersVariable(Touch touch) {
        return touch.isMemory() && !touch.isInLibrary();
    }

    private static boolean isContested(Touch touch, List<Point> others) {
        return others.stream().anyMatch(point -> point.touch().conflictsWith(touch));
    }

    /**
     * The one that explains most: that the user's code made, and of something that a rival changed or saw changed. If
     * no rival conflicts with any, it is the nearest, unless that is a library's own business.
     */
    private static Optional<Touch> contested(List<Touch> touches, List<Point> conflicts) {
        List<Touch> theirs = conflicts.stream().map(Point::touch).toList();
        return touches.stream()
                .filter(touch -> theirs.stream().anyMatch(touch::conflictsWith))
                .min(Comparator.comparing(Touch::isInLibrary)
                        .thenComparing(touch -> theirs.stream()
                                .filter(touch::conflictsWith)
                                .noneMatch(other -> other.kind() == Touch.Kind.CHANGE)))
                .or(() -> touches.stream()
                        .limit(1)
                        .filter(touch -> touch.call() != null || isUsersVariable(touch))
                        .findFirst());
    }

    /** Those who conflict with {@code shown}, or else all who touched something meanwhile. */
    private static List<Point> rivals(Episode episode, List<Point> among, List<Touch> shown) {
        List<Point> conflicts = new ArrayList<>(among);
        conflicts.removeIf(point -> shown.stream().noneMatch(point.touch()::conflictsWith));
        if (conflicts.stream().anyMatch(point -> point.touch().kind() == Touch.Kind.CHANGE)) {
            conflicts.removeIf(point -> point.touch().kind() == Touch.Kind.REWRITE);
        }
        return Stream.concat(
                        conflicts.isEmpty() ? episode.meanwhile().stream().limit(MOST_BYSTANDERS) : conflicts.stream(),
                        episode.lostSignal().stream())
                .filter(point -> point.touch().object() != Touch.NOTHING)
                .toList();
    }
}
