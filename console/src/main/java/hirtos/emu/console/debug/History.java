package hirtos.emu.console.debug;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.engine.Probe;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.time.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Runs a machine, and can put it back anywhere that it has been: by restoring a checkpoint and running again. All that
 * comes from outside must come through here, so that it comes again at the same place.
 */
public final class History {
    /** What the checkpoints and the log may take. */
    public static final long BOUND = 128L << 20;

    private static final long SHORTEST_LEG = 5 * Time.MILLISECOND;
    private static final long LONGEST_LEG = 256 * Time.MILLISECOND;
    private static final long FEW_MOVES = 100_000;

    /** Host time between checkpoints. Where they fall changes how long a replay takes, and nothing else. */
    private static final long INTERVAL_NANOS = 50_000_000;

    private static final int RUNNING_PER_SAVING = 25;
    private static final int ENTRY_BYTES = 200;

    /** A count of one core's instructions to halt at. */
    record StepLimit(Cpu core, long steps) {}

    private record Edit(Position at, Runnable change, long bytes) {}

    private record Answer(Object value, long bytes) {}

    private final Machine machine;
    private final Probe probe;
    private final long bound;
    private final Checkpoints checkpoints = new Checkpoints();
    private final NavigableMap<Long, Edit> edits = new TreeMap<>();
    private final NavigableMap<Long, Answer> answers = new TreeMap<>();
    private long logBytes;
    private long answered;
    private Position position;
    private Position frontier;
    private long leg = SHORTEST_LEG;
    private long nanosToCheckpoint = INTERVAL_NANOS;
    private long lastSavingNanos;

    History(Machine machine, long bound) {
        this.machine = machine;
        this.probe = machine.probe();
        this.bound = bound;
        position = here(0, Position.JUST_AFTER);
        frontier = position;
        checkpoints.add(position, Snapshot.of(machine), 0);
    }

    /** Whether the machine has been further than it now is. */
    public boolean isInThePast() {
        return position.isBefore(frontier);
    }

    /**
     * Makes a change that has the same effect whenever it is made in the same state. Like every change, in the past it
     * discards what had followed.
     */
    public void edit(Runnable change) {
        probe.setReplaying(false);
        change.run();
        log(change, 0);
    }

    /** Makes any change, just once, and keeps the state that results. If it fails, nothing has changed. */
    public <T> T poke(Supplier<T> change) {
        Snapshot before = Snapshot.of(machine);
        T result;
        try {
            result = change.get();
        } catch (BadInputException e) {
            before.restore(machine);
            throw e;
        }
        Snapshot after = Snapshot.of(machine);
        if (!after.equals(before)) {
            log(
                    () -> after.restore(machine),
                    after.bytesBeyond(checkpoints.latest(position, any -> true).state()));
        }
        return result;
    }

    private void log(Runnable change, long bytes) {
        forget(edits.tailMap(position.edits(), true), answers.tailMap(answered, true));
        checkpoints.dropAfter(position);
        edits.put(position.edits(), new Edit(position, change, bytes + ENTRY_BYTES));
        logBytes += bytes + ENTRY_BYTES;
        position = here(position.edits() + 1, Position.JUST_AFTER);
        frontier = position;
        probe.setReplaying(false);
        if (bytes() > bound) {
            checkpoint();
        }
    }

    /** Asks the host something in the middle of an instruction; in a replay, gives what it said the first time. */
    @SuppressWarnings("unchecked") // A replay asks the same questions in the same order.
    public <T> T once(Supplier<T> question, ToIntFunction<T> size) {
        Answer answer = answers.get(answered);
        if (answer == null) {
            T value = question.get();
            answer = new Answer(value, ENTRY_BYTES + (long) size.applyAsInt(value));
            answers.put(answered, answer);
            logBytes += answer.bytes;
        }
        answered++;
        return (T) answer.value;
    }

    public long bytes() {
        return checkpoints.bytes() + logBytes;
    }

    public String describe() {
        return String.format(
                Locale.ROOT,
                "%d instructions and interrupts behind, %d ahead; %d checkpoints and the log take %.1f of %d MiB",
                position.moves() - start().moves(),
                frontier.moves() - position.moves(),
                checkpoints.count(),
                bytes() / (double) (1 << 20),
                bound >> 20);
    }

    Position position() {
        return position;
    }

    Position start() {
        return checkpoints.oldest().position();
    }

    /** Goes to the latest checkpoint, at or before {@code latest}, that passes the test; or else to the oldest. */
    void rewind(Position latest, Predicate<Position> test) {
        Checkpoints.Checkpoint checkpoint = checkpoints.latest(latest, test);
        probe.setReplaying(true);
        checkpoint.state().restore(machine);
        position = checkpoint.position();
        answered = checkpoint.answers();
        nanosToCheckpoint = INTERVAL_NANOS;
    }

    /** Goes back to just before the last move, and forgets that it was ever made. */
    public void retract() {
        seek(position.beforeLastMove());
        edit(() -> {});
    }

    /** Goes to a place where the machine has been, or as near as is still kept. */
    void seek(Position target) {
        rewind(target, any -> true);
        while (position.isBefore(target)) {
            advance(Time.NEVER, target, null);
        }
    }

    /** Runs a short way, and no further than any of the three limits. The probe may halt it sooner. */
    Outcome advance(long pauseAt, @Nullable Position target, @Nullable StepLimit steps) {
        probe.release();
        probe.setReplaying(isInThePast());
        Edit edit = edits.get(position.edits());
        if (edit != null && !position.isBefore(edit.at)) {
            edit.change.run();
            position = here(position.edits() + 1, Position.JUST_AFTER);
            return new Outcome.Paused();
        }
        Position barrier = edit != null ? edit.at : isInThePast() ? frontier : null;
        if (target != null && (barrier == null || target.isBefore(barrier))) {
            barrier = target;
        }
        long until = Math.min(pauseAt, Math.max(machine.now(), reached()) + leg);
        if (steps != null && (barrier == null || barrier.stepsOf(steps.core) >= steps.steps)) {
            probe.haltAtStep(steps.core, steps.steps);
        } else if (barrier != null) {
            probe.haltAtMove(barrier.moves());
            until = position.moves() == barrier.moves() ? Math.min(until, barrier.until()) : until;
        }
        Outcome outcome = runLeg(until);
        // A machine that slept or ended here the first time went on because of the edit.
        return edit != null ? new Outcome.Paused() : outcome;
    }

    private long reached() {
        return position.until() == Position.JUST_BEFORE ? 0 : position.until();
    }

    private Outcome runLeg(long until) {
        long began = System.nanoTime();
        Outcome outcome = machine.run(until);
        long moved = probe.moves() - position.moves();
        long reached = moved == 0 ? Math.max(until, position.until()) : until;
        if (!(outcome instanceof Outcome.Paused) || probe.halted() == Probe.Halt.BEFORE_MOVE) {
            reached = Position.JUST_BEFORE;
        } else if (probe.halted() == Probe.Halt.AFTER_MOVE) {
            reached = Position.JUST_AFTER;
        } else {
            leg = moved < FEW_MOVES ? Math.min(2 * leg, LONGEST_LEG) : SHORTEST_LEG;
        }
        position = here(position.edits(), reached);
        frontier = isInThePast() ? frontier : position;
        nanosToCheckpoint -= System.nanoTime() - began;
        if (nanosToCheckpoint <= 0) {
            checkpoint();
        }
        return outcome;
    }

    void checkpoint() {
        long began = System.nanoTime();
        checkpoints.add(position, Snapshot.of(machine), answered);
        while (checkpoints.thin(bound - logBytes, position)) {
            forget(
                    edits.headMap(start().edits(), false),
                    answers.headMap(checkpoints.oldest().answers(), false));
        }
        // One slow saving is the host's doing, such as a collection or cold code, and must not lengthen a replay.
        long saving = System.nanoTime() - began;
        nanosToCheckpoint = Math.max(INTERVAL_NANOS, RUNNING_PER_SAVING * Math.min(saving, lastSavingNanos));
        lastSavingNanos = saving;
    }

    private void forget(Map<Long, Edit> someEdits, Map<Long, Answer> someAnswers) {
        logBytes -= someEdits.values().stream().mapToLong(Edit::bytes).sum();
        logBytes -= someAnswers.values().stream().mapToLong(Answer::bytes).sum();
        someEdits.clear();
        someAnswers.clear();
    }

    private Position here(long editsMade, long until) {
        List<Long> steps = new ArrayList<>();
        for (Cpu core : machine.cores()) {
            steps.add(core.steps());
        }
        return new Position(editsMade, probe.moves(), until, steps);
    }
}
