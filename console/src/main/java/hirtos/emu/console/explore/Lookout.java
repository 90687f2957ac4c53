package hirtos.emu.console.explore;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.engine.Hold;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.time.Time;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** A runner whose runs are watched. Watching is slow, so of a long run only parts are. */
final class Lookout {
    /** A run of no more instructions than this is always watched whole. */
    private static final long SHORT_RUN = 200_000;

    // How many instructions of the undisturbed run each pass watches: a quarter from its start, and the rest in spells.
    private static final long FIRST_PASS = 4_000_000;
    private static final long SECOND_PASS = 120_000_000;
    private static final int SPELLS = 32;
    private static final long SLICE = 50 * Time.MICROSECOND;
    private static final long GLANCE = 400_000;
    private static final long NEAR = 200 * Time.MICROSECOND;
    private static final long AFTER_HOLD = 3 * Time.MILLISECOND;

    private final Runner runner;
    private final Horizon horizon;
    private final Sources sources = new Sources();
    private long spellEnd;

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
        spellEnd = all <= budget ? Long.MAX_VALUE : budget / 4;
        return watch(List.of(), horizon.atLast(List.of()), shared, recorder -> {
            double allowed = budget * (1 + (3.0 * runner.instructions() / all)) / 4;
            if (recorder.watched() >= spellEnd && recorder.watched() + (budget / SPELLS) < allowed) {
                spellEnd = recorder.watched() + (budget / SPELLS);
            }
            return recorder.watched() < spellEnd;
        });
    }

    /** A disturbed run. The ends of its holds are watched, and about {@code instructions} more around them. */
    Scene around(List<Hold> holds, Horizon.Limit limit, Set<Integer> shared, long instructions) {
        boolean isShort = horizon.plain().instructions() <= SHORT_RUN;
        return watch(holds, limit, shared, recorder -> {
            long now = runner.machine.now();
            return (isShort && recorder.watched() < 2 * SHORT_RUN)
                    || holds.stream()
                            .anyMatch(hold -> Math.abs(now - hold.from()) < NEAR
                                    || Math.abs(now - hold.until()) < NEAR
                                    || (recorder.watched() < instructions
                                            && now > hold.from()
                                            && now < hold.until() + AFTER_HOLD));
        });
    }

    /** A disturbed run, only until a little after its hold. */
    Scene glance(Hold hold, Set<Integer> shared) {
        Horizon.Limit limit = Horizon.Limit.at(hold.until() + AFTER_HOLD);
        long from = Math.max(hold.from(), hold.until() - AFTER_HOLD) - SLICE;
        return watch(List.of(hold), limit, shared, recorder -> {
            long now = runner.machine.now();
            if (recorder.watched() > GLANCE) {
                runner.machine.end(new Outcome.OutOfTime());
            }
            return now >= from || Math.abs(now - hold.from()) <= 2 * SLICE;
        });
    }

    private Scene watch(List<Hold> holds, Horizon.Limit limit, Set<Integer> shared, Predicate<Recorder> wanted) {
        Machine machine = runner.machine;
        runner.rewind();
        Recorder recorder = new Recorder(machine, sources, shared);
        return recorder.finish(runner.watch(holds, limit, until -> {
            Outcome outcome;
            long pause = machine.now();
            do {
                recorder.watch(wanted.test(recorder));
                boolean asleep = machine.cores().stream().allMatch(Cpu::isAsleep);
                pause = Math.min(
                        until, Math.max(pause + SLICE, asleep ? machine.events().next() - SLICE : 0));
                outcome = machine.run(pause);
            } while (outcome instanceof Outcome.Paused && pause < until);
            return outcome;
        }));
    }
}
