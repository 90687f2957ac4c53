package hirtos.emu.console.explore;

import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.console.run.RunRules;
import hirtos.emu.core.engine.Hold;
import hirtos.emu.core.time.Time;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * How long runs go on, and which of their endings are failures. It is worked out from the undisturbed run.
 *
 * @param endless whether the firmware runs for ever, so that to last as long as {@code plain} is to pass
 * @param asked the user's limit
 * @param novelties how many instructions had run each time that some code had just run for the first time
 */
record Horizon(Ending plain, boolean endless, OptionalLong asked, NavigableSet<Long> novelties) {
    /** How far the undisturbed run is followed in search of its end, when the user sets no limit. */
    private static final Limit SEARCH = new Limit(30 * Time.SECOND, 1_000_000_000);

    /** When the user sets no limit, a run without end is explored up to its last new code within this. */
    private static final Limit DEEPEST = new Limit(10 * Time.SECOND, 100_000_000);

    /** How much is explored after that. */
    private static final Limit SAMPLE = new Limit(Time.SECOND, 20_000_000);

    /** A run stops at this time, or at its first pause after this many instructions. */
    record Limit(long time, long instructions) {
        static Limit at(long time) {
            return new Limit(time, Long.MAX_VALUE);
        }

        static Limit after(List<Hold> holds) {
            return at(holds.stream().mapToLong(Hold::until).max().orElse(0) + Runner.SLICE);
        }
    }

    static Horizon find(Runner runner, RunRules rules) {
        OptionalLong asked = rules.maxTime() < Time.HORIZON ? OptionalLong.of(rules.maxTime()) : OptionalLong.empty();
        NavigableMap<Long, Long> novelties = new TreeMap<>();
        AtomicLong decoded = new AtomicLong();
        Runnable look = () -> {
            if (decoded.getAndSet(runner.machine.decodedInstructions()) < decoded.get()) {
                novelties.put(runner.instructions(), runner.machine.now());
            }
        };
        Ending plain = runner.watch(List.of(), asked.isPresent() ? Limit.at(asked.getAsLong()) : SEARCH, look);
        look.run();
        boolean endless = plain.timedOut() && rules.expect().isEmpty();
        if (endless && asked.isEmpty() && plain.partitionStatus() == 0) {
            novelties.entrySet().removeIf(at -> at.getKey() > DEEPEST.instructions || at.getValue() > DEEPEST.time);
            Map.Entry<Long, Long> last = novelties.isEmpty() ? Map.entry(0L, 0L) : novelties.lastEntry();
            long time = ((last.getValue() + (SAMPLE.time * 3 / 2)) / SAMPLE.time) * SAMPLE.time;
            plain = runner.run(List.of(), new Limit(time, last.getKey() + SAMPLE.instructions), 0);
        }
        return new Horizon(plain, endless, asked, novelties.navigableKeySet());
    }

    boolean fails(Ending ending) {
        return (endless && ending.timedOut())
                ? ending.partitionStatus() != 0
                : ending.verdict().status() != ExitStatus.SUCCESS;
    }

    /** A run that gets here has probably hung. */
    Limit soon(List<Hold> holds) {
        return Limit.at(Math.min(atLast(holds).time, (2 * (plain.time() + lost(holds))) + (20 * Time.MILLISECOND)));
    }

    /** A run that gets here has hung. Time lost in holds does not count against the firmware. */
    Limit atLast(List<Hold> holds) {
        if (endless) {
            return Limit.at(plain.time());
        }
        return asked.isPresent()
                ? Limit.at(Math.min(asked.getAsLong() + lost(holds), Time.HORIZON))
                : new Limit((4 * plain.time()) + (5 * Time.SECOND), (4 * plain.instructions()) + 500_000_000);
    }

    private static long lost(List<Hold> holds) {
        return holds.stream().mapToLong(Hold::length).sum();
    }
}
