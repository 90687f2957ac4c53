package hirtos.emu.console.shell;

import hirtos.emu.console.debug.Debugger;
import hirtos.emu.console.debug.History;
import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.console.load.Loader;
import hirtos.emu.console.run.GuestOutput;
import hirtos.emu.console.run.Judge;
import hirtos.emu.console.run.Pacer;
import hirtos.emu.console.run.Report;
import hirtos.emu.console.run.StatsFile;
import hirtos.emu.console.run.Verdict;
import hirtos.emu.console.trace.Traces;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.time.Time;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;

/** A loaded machine. Every command runs it through {@link #run}, and changes it through {@link #poke}. */
public final class Target implements Host {
    private static final byte END_OF_INPUT = 4;
    private static final long PACED_SLICE = 5 * Time.MILLISECOND;

    private final Session session;
    private final Setup setup;
    private final Judge judge;
    private final Machine machine;
    private final GuestOutput output;
    private final Transcript transcript;
    private Optional<Traces> traces;
    private Optional<StatsFile> stats;
    private final Debugger debugger;

    /** Whether the last run ended at a semihosting read that found no input. */
    private boolean reading;

    Target(Session session, Setup setup, Loader loader) {
        this.session = session;
        this.setup = setup;
        judge = new Judge(setup.rules());
        machine = loader.load(setup.request(), this);
        List<String> labels = GuestOutput.labelsOf(machine);
        output = new GuestOutput(session.screen, labels);
        transcript = new Transcript(labels);
        machine.include(transcript);
        machine.include(judge);
        stats = setup.stats().map(path -> StatsFile.create(path, setup.request().image(), session.terminal()));
        machine.limit(setup.rules().maxTime());
        traces = setup.traces().apply(machine, session.terminal());
        debugger = new Debugger(machine, session.variables(), History.BOUND);
    }

    public Debugger debugger() {
        return debugger;
    }

    public Machine machine() {
        return machine;
    }

    public Setup setup() {
        return setup;
    }

    Transcript transcript() {
        return transcript;
    }

    /** Recording begins at first use. */
    public Traces traces() {
        if (traces.isEmpty()) {
            traces = Optional.of(new Traces(machine));
        }
        return traces.get();
    }

    /** Changes the machine from outside: typed input, a pin, an interrupt. It must do the same if it is repeated. */
    public void poke(Consumer<Machine> change) {
        debugger.history().edit(() -> change.accept(machine));
    }

    boolean isReading() {
        return reading;
    }

    /** Does for a semihosting read what a terminal would: it echoes, Enter is a newline, and Ctrl-D ends the input. */
    void typeForRead(byte[] keys) {
        for (byte key : keys) {
            byte[] typed = {key == '\r' ? (byte) '\n' : key};
            if (key == END_OF_INPUT) {
                poke(it -> it.input().end());
            } else {
                output.write(0, typed[0]);
                poke(it -> it.input().offer(typed));
            }
        }
        output.flushAll();
    }

    /** Runs for at most {@code duration} picoseconds. {@code done} is asked first, and then at each pause. */
    public Stop run(long duration, BooleanSupplier done) {
        long end = Math.min(machine.now() + Math.min(duration, Time.HORIZON), Time.HORIZON);
        Pacer pacer = setup.rules().realtime() ? Pacer.from(machine.now()) : null;
        transcript.settle();
        reading = false;
        try {
            debugger.begin();
            while (!done.getAsBoolean()) {
                if (session.isInterrupted()) {
                    return Stop.INTERRUPTED;
                }
                if (machine.now() >= end) {
                    return Stop.ELAPSED;
                }

                debugger.advance(pacer == null ? end : Math.min(end, machine.now() + PACED_SLICE));
                if (reading) {
                    // A read cannot be left half done, so it is undone, to be made again.
                    debugger.retract();
                    return Stop.ENDED;
                }
                if (pacer != null) {
                    pacer.waitUntil(machine.now());
                }
                output.flush(machine.now());
                if (!(debugger.outcome() instanceof Outcome.Paused)) {
                    return done.getAsBoolean() ? Stop.DONE : Stop.ENDED;
                }
                if (debugger.halt().isPresent()) {
                    return done.getAsBoolean() ? Stop.DONE : Stop.HALTED;
                }
            }
            return Stop.DONE;
        } finally {
            debugger.end();
            output.flushAll();
        }
    }

    /** How the run has ended, as {@code hirtos-emu run} would judge it. Empty while the guest can go on. */
    public Optional<Verdict> verdict() {
        Outcome outcome = debugger.outcome();
        return outcome instanceof Outcome.Paused || isWaitingForInput()
                ? Optional.empty()
                : Optional.of(judge.verdict(machine, outcome));
    }

    boolean hasPrintedForbiddenText() {
        return judge.hasSeenForbiddenText();
    }

    private boolean isWaitingForInput() {
        return debugger.outcome() instanceof Outcome.Asleep && machine.input().isAwaited();
    }

    /** Tells the user of a stop. */
    public String describe(Stop stop) {
        String now = Time.format(machine.now());
        if (stop == Stop.HALTED) {
            return describeHalt(false);
        } else if (stop != Stop.ENDED) {
            return new Report(machine).stop(stop == Stop.INTERRUPTED ? "interrupted" : "stopped");
        }
        return verdict()
                .map(end -> end.report().orElse("the guest exited with status " + end.status() + " at " + now))
                .orElse("the guest is waiting for input at " + now);
    }

    String describeHalt(boolean withInstruction) {
        String why = debugger.halt().orElse("");
        return (why.isEmpty() ? "" : why + "\n") + debugger.listing().here(withInstruction);
    }

    void close() {
        Optional<StatsFile> open = stats;
        stats = Optional.empty();
        open.ifPresent(file -> file.write(verdict().map(Verdict::status).orElse(ExitStatus.SUCCESS), machine));
        traces.ifPresent(Traces::close);
    }

    @Override
    public void output(int core, int value) {
        if (transcript.add(core, value)) {
            machine.probe().halt();
        }
        if (!machine.probe().isReplaying()) {
            output.write(core, value);
        }
        if (judge.isDecidedBy(core, value)) {
            machine.end(new Outcome.Exited(ExitStatus.SUCCESS));
        }
    }

    @Override
    public void warn(String message) {
        // Loading may warn, before there is a machine.
        if (machine == null || !(machine.probe().isReplaying() || reading)) {
            session.terminal().say(message);
        }
    }

    @Override
    public <T> T once(Supplier<T> deed, ToIntFunction<T> size) {
        return debugger.history().once(deed, size);
    }

    @Override
    public void guestFaulted(Outcome.Faulted fault) {
        output.flushAll();
        warn(new Report(machine).fault(fault));
    }

    /** At the prompt a semihosting read waits. For a script, the input ends with what has been sent. */
    @Override
    public byte[] awaitInput() {
        if (session.hasKeyboard() && !machine.input().hasEnded()) {
            reading = true;
            machine.probe().halt();
        }
        return new byte[0];
    }
}
