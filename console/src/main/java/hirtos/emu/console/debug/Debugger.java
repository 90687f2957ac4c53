package hirtos.emu.console.debug;

import hirtos.emu.console.expression.Dollars;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.time.Time;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Moves a machine forward and back. A forward command may first set an aim; it then calls {@link #begin}, {@link
 * #advance} for as long as it likes, and {@link #end}.
 */
public final class Debugger {
    private static final String BEGINNING = "the history begins here";
    private static final int STOPS_KEPT = 4096;

    /** A core that stands where the user has seen it. A breakpoint there does not stop it again. */
    private record Seen(int core, long steps, int pc) {
        static Seen of(Cpu core) {
            return new Seen(core.id(), core.steps(), core.pc);
        }
    }

    private record Found(Position at, Points.Hit hit) {}

    private final Machine machine;
    private final History history;
    private final Focus focus;
    private final Points points;
    private final Listing listing;
    private final NavigableSet<Position> stops = new TreeSet<>();
    private final Map<Integer, Seen> seen = new HashMap<>();
    private Points.Goal goal = Points.Goal.NONE;
    private @Nullable Goals goals;
    private History.@Nullable StepLimit steps;
    private Optional<Points.Hit> hit = Optional.empty();
    private Outcome outcome = new Outcome.Paused();
    private long editsAtOutcome;

    public Debugger(Machine machine, Dollars variables, long historyBound) {
        this.machine = machine;
        this.history = new History(machine, historyBound);
        this.focus = new Focus(machine, variables);
        this.points = new Points(focus);
        this.listing = new Listing(focus);
    }

    public Listing listing() {
        return listing;
    }

    public History history() {
        return history;
    }

    public Focus focus() {
        return focus;
    }

    public Points points() {
        return points;
    }

    /** How the machine last returned. One that was asleep only counts as paused once it is changed, as that may wake it. */
    public Outcome outcome() {
        boolean changed = history.position().edits() != editsAtOutcome;
        return changed && outcome instanceof Outcome.Asleep ? new Outcome.Paused() : outcome;
    }

    /** What halted the last forward command: a point's report, a function's result, or an empty text. */
    public Optional<String> halt() {
        return hit.map(Points.Hit::text);
    }

    public void aimAtStep(long count) {
        steps = new History.StepLimit(focus.core(), focus.core().steps() + count);
        seeFocus();
    }

    public void aimAtLine(boolean into) {
        aimAtLine(into, focus.line());
    }

    private void aimAtLine(boolean into, Optional<SourceLine> leaving) {
        Goals from = new Goals(focus, leaving);
        goal = from.nextLine(into);
        goals = from;
        seeFocus();
    }

    public void aimAtCaller() {
        Goals from = new Goals(focus, focus.line());
        goal = from.finish();
        goals = from;
        seeFocus();
    }

    public void aimAt(List<Place> places) {
        goal = new Points.Goal(places.stream().map(Place::address).collect(Collectors.toSet()), core -> true);
        seeFocus();
    }

    public void begin() {
        stops.tailSet(history.position(), false).clear();
        stops.add(history.position());
        if (stops.size() > STOPS_KEPT) {
            stops.pollFirst();
        }
        arm();
    }

    private void arm() {
        hit = Optional.empty();
        points.arm(goal, core -> Seen.of(core).equals(seen.get(core.id())));
    }

    /** Runs a short way. Then {@link #halt} and {@link #outcome} say whether that is all. */
    public void advance(long pauseAt) {
        if (!hasStepped()) {
            outcome = history.advance(pauseAt, null, steps);
            editsAtOutcome = history.position().edits();
            hit = points.take();
        }
        if (goals != null && halt().filter(String::isEmpty).isPresent()) {
            Goals last = goals;
            last.unfinished().ifPresent(into -> {
                focus.select(focus.core());
                aimAtLine(into, last.lineReturnedTo());
                arm();
            });
        }
        if (hit.isEmpty() && steps != null && hasStepped()) {
            hit = Optional.of(new Points.Hit(steps.core(), "", true));
        }
    }

    private boolean hasStepped() {
        return steps != null && steps.core().steps() >= steps.steps();
    }

    public void end() {
        points.disarm();
        focus.select(hit.map(Points.Hit::core).orElse(focus.core()));
        if (outcome instanceof Outcome.Faulted fault) {
            focus.select(machine.cores().get(fault.core()));
        } else if (hit.isPresent()) {
            seeFocus();
            if (goals != null && hit.get().text().isEmpty()) {
                hit = Optional.of(new Points.Hit(focus.core(), goals.result(focus.context()), false));
                focus.selectFrame(goals.unentered());
            }
        }
        goal = Points.Goal.NONE;
        goals = null;
        steps = null;
    }

    /** In the course of a forward command, takes back the last move for good. */
    public void retract() {
        Cpu core = machine.running();
        points.disarm();
        history.retract();
        arriveBack(core);
    }

    /** Undoes instructions of the core in focus, and all that happened meanwhile. Gives what the user should be told. */
    public String reverseStep(long count) {
        Cpu core = focus.core();
        long wanted = core.steps() - count;
        Position from = history.position();
        if (count == 0) {
            return "";
        }
        // Many places have the same count of instructions. One that the user has stopped at is the one that is meant.
        Optional<Position> visited = stops.headSet(from, false).descendingSet().stream()
                .takeWhile(stop -> stop.stepsOf(core) >= wanted && !stop.isBefore(history.start()))
                .filter(stop -> stop.stepsOf(core) == wanted)
                .findFirst();
        boolean kept = wanted >= history.start().stepsOf(core);
        if (visited.isPresent() || wanted <= history.start().stepsOf(core)) {
            history.seek(visited.orElse(history.start()));
        } else {
            history.rewind(from, place -> place.stepsOf(core) < wanted);
            while (core.steps() < wanted) {
                history.advance(Time.NEVER, from, new History.StepLimit(core, wanted));
            }
        }
        arriveBack(core);
        return kept ? "" : BEGINNING;
    }

    /** Goes back to the last thing that sets a point off: for an access or a trap, to just before its instruction. */
    public String reverseContinue(BooleanSupplier interrupted) {
        Position from = history.position();
        Position end = from;
        while (points.anyEnabled() && history.start().isBefore(end)) {
            Position later = end;
            history.rewind(end, place -> place.isBefore(later));
            end = history.position();
            Optional<Found> found = lastHit(later, from, interrupted);
            if (interrupted.getAsBoolean()) {
                history.seek(later);
                arriveBack(focus.core());
                return "interrupted";
            } else if (found.isPresent()) {
                history.seek(found.get().at);
                arriveBack(found.get().hit.core());
                return found.get().hit.text();
            }
        }
        history.seek(history.start());
        arriveBack(focus.core());
        return BEGINNING;
    }

    /** Runs on to {@code end}, and notes the last hit that lies at least a move before {@code from}. */
    private Optional<Found> lastHit(Position end, Position from, BooleanSupplier interrupted) {
        Optional<Found> last = Optional.empty();
        Map<Integer, Seen> passed = new HashMap<>();
        points.arm(Points.Goal.NONE, core -> Seen.of(core).equals(passed.get(core.id())));
        while (history.position().isBefore(end) && !interrupted.getAsBoolean()) {
            history.advance(Time.NEVER, end, null);
            Points.Hit found = points.take().orElse(null);
            if (found != null) {
                Position at = found.afterMove() ? history.position().beforeLastMove() : history.position();
                last = at.moves() < from.moves() ? Optional.of(new Found(at, found)) : last;
                if (!found.afterMove()) {
                    passed.put(found.core().id(), Seen.of(found.core()));
                }
            }
        }
        points.disarm();
        return last;
    }

    private void arriveBack(Cpu core) {
        outcome = new Outcome.Paused();
        hit = Optional.empty();
        seen.clear();
        focus.select(core);
        seeFocus();
    }

    private void seeFocus() {
        seen.put(focus.core().id(), Seen.of(focus.core()));
    }
}
