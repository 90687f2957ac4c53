package hirtos.emu.console.explore;

import hirtos.emu.console.io.Terminal;
import hirtos.emu.console.run.Report;
import hirtos.emu.console.run.Run;
import hirtos.emu.console.run.RunRules;
import hirtos.emu.console.run.Verdict;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.engine.Hold;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Hypervisor;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.time.Time;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.helpers.NOPLogger;

/** One machine that is run many times, exactly as {@code run} would run it. Its translated code is kept. */
final class Runner implements Host {
    static final long SLICE = 50 * Time.MICROSECOND;

    private static final int CHECKPOINTS = 16;
    private static final int MOST_PRINTED = 1 << 16;
    private static final int TAIL_BYTES = 400;

    /** An undisturbed machine, and how much it had printed. */
    private record Checkpoint(Snapshot state, int printed) {}

    private record Printed(int writer, int value) {}

    /** Keeps the end of what is written to it. */
    private static final class Tail extends ByteArrayOutputStream {
        @Override
        public synchronized void write(byte[] bytes, int offset, int length) {
            super.write(bytes, offset, length);
            if (count > TAIL_BYTES) {
                System.arraycopy(buf, count - TAIL_BYTES, buf, 0, TAIL_BYTES);
                count = TAIL_BYTES;
            }
        }
    }

    final Machine machine;
    private final Subject subject;
    private final Consumer<String> warnings;
    private final NavigableMap<Long, Checkpoint> checkpoints = new TreeMap<>();

    /** The undisturbed run's output, which the judge of a run from a checkpoint has yet to hear. */
    private final List<Printed> printed = new ArrayList<>();

    private int printedNow;
    private long undisturbedUntil;
    private @Nullable Run run;
    private Outcome outcome = new Outcome.Paused();

    Runner(Subject subject, Consumer<String> warnings) {
        this.subject = subject;
        this.warnings = warnings;
        machine = subject.load(this);
        machine.holds();
        checkpoints.put(0L, new Checkpoint(Snapshot.of(machine), 0));
    }

    /**
     * Runs from the last checkpoint before the first hold, and takes checkpoints on the way to it.
     *
     * @param length of the undisturbed run
     */
    Ending run(List<Hold> holds, Horizon.Limit limit, long length) {
        long first = holds.stream().mapToLong(Hold::from).min().orElse(0);
        undisturbedUntil = subject.reachesOut() ? 0 : Math.min(first, length - Time.MILLISECOND);
        return run(
                holds,
                limit,
                checkpoints.floorEntry(Math.max(0, undisturbedUntil)).getValue(),
                until -> {
                    checkpoint(length / CHECKPOINTS);
                    return machine.run(until);
                });
    }

    void rewind() {
        checkpoints.firstEntry().getValue().state.restore(machine);
    }

    /** Runs from the start, and calls {@code pause} before each {@link #SLICE} in which a core may be awake. */
    Ending watch(List<Hold> holds, Horizon.Limit limit, Runnable pause) {
        undisturbedUntil = 0;
        return run(holds, limit, checkpoints.firstEntry().getValue(), until -> {
            Outcome reached;
            long time = machine.now();
            do {
                pause.run();
                boolean asleep = machine.cores().stream().allMatch(Cpu::isAsleep);
                time = Math.min(
                        until, Math.max(time + SLICE, asleep ? machine.events().next() - SLICE : 0));
                reached = machine.run(time);
            } while (reached instanceof Outcome.Paused && time < until);
            return reached;
        });
    }

    private Ending run(List<Hold> holds, Horizon.Limit limit, Checkpoint start, LongFunction<Outcome> leg) {
        start.state.restore(machine);
        machine.holds().set(holds);
        RunRules asked = subject.rules();
        Tail tail = new Tail();
        Run current = new Run(
                new RunRules(limit.time(), asked.expect(), asked.failOn(), false),
                new Terminal(
                        new ByteArrayInputStream(subject.input().getBytes(StandardCharsets.ISO_8859_1)),
                        tail,
                        new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8),
                        subject.interruption()),
                NOPLogger.NOP_LOGGER);
        run = current;
        printedNow = start.printed;
        printed.subList(0, printedNow).forEach(each -> current.output(each.writer, each.value));
        Verdict verdict = current.toEnd(machine, until -> {
            if (instructions() > limit.instructions()) {
                machine.end(new Outcome.OutOfTime());
            }
            outcome = leg.apply(until);
            return outcome;
        });
        if (subject.interruption().isDone()) {
            throw new CancellationException();
        }
        return new Ending(
                verdict,
                outcome,
                machine.hypervisor().map(Hypervisor::status).orElse(0),
                machine.now(),
                instructions(),
                tail.toString(StandardCharsets.UTF_8));
    }

    long instructions() {
        return machine.cores().stream().mapToLong(core -> core.instructions).sum();
    }

    private void checkpoint(long spacing) {
        long reached = machine.now();
        for (Cpu core : machine.cores()) {
            reached = Math.max(reached, core.time());
        }
        // When the end of the input is found depends on where the run has paused.
        if (reached < undisturbedUntil
                && reached > checkpoints.floorKey(reached) + spacing
                && printedNow <= printed.size()
                && !machine.input().isEndSought()) {
            checkpoints.put(reached, new Checkpoint(Snapshot.of(machine), printedNow));
        }
    }

    @Override
    public void output(int core, int value) {
        if (printedNow == printed.size()
                && printedNow < MOST_PRINTED
                && machine.now() < undisturbedUntil - Machine.QUANTUM) {
            printed.add(new Printed(core, value));
        }
        printedNow++;
        Objects.requireNonNull(run).output(core, value);
    }

    @Override
    public void warn(String message) {
        warnings.accept(message);
    }

    @Override
    public void guestFaulted(Outcome.Faulted fault) {
        warn(new Report(machine).fault(fault));
    }

    @Override
    public byte[] awaitInput() {
        return Objects.requireNonNull(run).awaitInput();
    }
}
