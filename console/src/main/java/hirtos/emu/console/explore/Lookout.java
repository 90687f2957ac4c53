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

    /** How many instructions of the undisturbed run are watched: half from its start, and half spread over the rest. */
    private static final long SURVEYED = 8_000_000;

    private static final long SPELL = SURVEYED / 16;
    private static final long SLICE = 50 * Time.MICROSECOND;
    private static final long BEFORE_HOLD = 200 * Time.MICROSECOND;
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
        Set<Integer> shared = Set.of();
        Scene scene;
        int pass = 0;
        do {
            spellEnd = SURVEYED / 2;
            scene = watch(List.of(), horizon.atLast(List.of()), shared, this::isSurveying);
            shared = scene.shared();
        } while (++pass < 2 && !shared.isEmpty());
        return scene;
    }

    private boolean isSurveying(Recorder recorder) {
        double done = (double) runner.instructions() / horizon.plain().instructions();
        if (horizon.plain().instructions() <= SURVEYED || recorder.watched() + SPELL < SURVEYED * (1 + done) / 2) {
            spellEnd = Math.max(spellEnd, recorder.watched() + SPELL);
        }
        return recorder.watched() < spellEnd;
    }

    /** A disturbed run, of which at most about {@code instructions} are watched around the holds. */
    Scene around(List<Hold> holds, Horizon.Limit limit, Set<Integer> shared, long instructions) {
        boolean isShort = horizon.plain().instructions() <= SHORT_RUN;
        return watch(holds, limit, shared, recorder -> {
            long now = runner.machine.now();
            return (isShort && recorder.watched() < 2 * SHORT_RUN)
                    || (recorder.watched() < instructions
                            && holds.stream()
                                    .anyMatch(hold ->
                                            now > hold.from() - BEFORE_HOLD && now < hold.until() + AFTER_HOLD));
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
