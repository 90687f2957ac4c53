package hirtos.emu.console.explore;

import hirtos.emu.core.engine.Hold;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.time.Time;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A runner whose runs are watched. Watching is slow, so of a long run only parts are. */
final class Lookout {
    /** A run of no more instructions than this is always watched whole. */
    private static final long SHORT_RUN = 200_000;

    // How many instructions of the undisturbed run each pass watches: a quarter from its start, and the rest in spells.
    private static final long FIRST_PASS = 4_000_000;
    private static final long SECOND_PASS = 12_000_000;
    private static final int SPELLS = 32;

    /** Both also watch this many instructions on either side of new code, for the last so many times that some ran. */
    private static final long AROUND_NOVELTY = 150_000;

    private static final int NOVELTIES = 24;

    /** A disturbed run is watched for this long from its start, so that its threads get the same names. */
    private static final long OPENING = 50_000;

    private static final long GLANCE = 400_000;
    private static final long NEAR = 200 * Time.MICROSECOND;
    private static final long AFTER_HOLD = 3 * Time.MILLISECOND;

    private final Runner runner;
    private final Horizon horizon;
    private final Sources sources = new Sources();

    Lookout(Runner runner, Horizon horizon) {
        this.runner = runner;
        this.horizon = horizon;
    }

    Machine machine() {
        return runner.machine;
    }

    /** The undisturbed run. It takes one pass to learn what is shared, and another to see all the uses of that. */
    Scene survey() {
        Scene first = survey(FIRST_PASS, Set.of());
        return first.shared().isEmpty() && horizon.plain().instructions() <= FIRST_PASS
                ? first
                : survey(SECOND_PASS, first.shared());
    }

    private Scene survey(long budget, Set<Integer> shared) {
        long all = horizon.plain().instructions();
        long spell = budget / SPELLS;
        long period = Math.max(spell, all / (SPELLS * 3 / 4));
        NavigableSet<Long> novelties = horizon.novelties().descendingSet().stream()
                .limit(NOVELTIES)
                .collect(Collectors.toCollection(TreeSet::new));
        return watch(List.of(), horizon.atLast(List.of()), shared, recorder -> {
            long now = runner.instructions();
            Long novelty = novelties.ceiling(now - AROUND_NOVELTY);
            return all <= budget
                    || now < budget / 4
                    || now % period < spell
                    || (novelty != null && novelty < now + AROUND_NOVELTY);
        });
    }

    /** A disturbed run. The ends of its holds are watched, and about {@code instructions} more around them. */
    Scene around(List<Hold> holds, Horizon.Limit limit, Set<Integer> shared, long instructions) {
        boolean isShort = horizon.plain().instructions() <= SHORT_RUN;
        return watch(holds, limit, shared, recorder -> {
            long now = runner.machine.now();
            return recorder.watched() < (isShort ? 2 * SHORT_RUN : OPENING)
                    || holds.stream()
                            .anyMatch(hold -> Math.abs(now - hold.from()) < NEAR
                                    || Math.abs(now - hold.until()) < NEAR
                                    || (recorder.watched() < instructions
                                            && now > hold.from()
                                            && now < hold.until() + AFTER_HOLD));
        });
    }

    /** A disturbed run until its holds are over, of which only the interrupts are seen. */
    Scene skim(List<Hold> holds) {
        return watch(holds, Horizon.Limit.after(holds), Set.of(), recorder -> false);
    }

    /** A disturbed run, only until a little after its hold. */
    Scene glance(Hold hold, Set<Integer> shared) {
        Horizon.Limit limit = Horizon.Limit.at(hold.until() + AFTER_HOLD);
        long from = Math.max(hold.from(), hold.until() - AFTER_HOLD) - Runner.SLICE;
        return watch(List.of(hold), limit, shared, recorder -> {
            long now = runner.machine.now();
            if (recorder.watched() > GLANCE) {
                runner.machine.end(new Outcome.OutOfTime());
            }
            return now >= from || Math.abs(now - hold.from()) <= 2 * Runner.SLICE;
        });
    }

    private Scene watch(List<Hold> holds, Horizon.Limit limit, Set<Integer> shared, Predicate<Recorder> wanted) {
        runner.rewind();
        Recorder recorder = new Recorder(runner.machine, sources, shared);
        return recorder.finish(runner.watch(holds, limit, () -> recorder.watch(wanted.test(recorder))));
    }
}
