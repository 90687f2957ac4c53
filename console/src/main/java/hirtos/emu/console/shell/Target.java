package hirtos.emu.console.shell;

import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.console.load.Loader;
import hirtos.emu.console.run.GuestOutput;
import hirtos.emu.console.run.Judge;
import hirtos.emu.console.run.Report;
import hirtos.emu.console.run.Verdict;
import hirtos.emu.console.trace.Traces;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.engine.Probe;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Hypervisor;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.time.Time;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A loaded machine. Every command runs it through {@link #run}, and changes it through {@link #poke}. */
public final class Target implements Host {
    private static final long SLICE = Time.MILLISECOND;

    private final Session session;
    private final Setup setup;
    private final Judge judge;
    private final Machine machine;
    private final GuestOutput output;
    private final Transcript transcript;
    private final Map<Class<?>, Object> parts = new HashMap<>();
    private Optional<Traces> traces;
    private Outcome outcome = new Outcome.Paused();

    Target(Session session, Setup setup, Loader loader) {
        this.session = session;
        this.setup = setup;
        judge = new Judge(setup.rules());
        machine = loader.load(setup.request(), this);
        int cores = machine.cores().size();
        List<String> labels = machine.hypervisor()
                .map(Hypervisor::guests)
                .orElse(
                        cores == 1
                                ? List.of()
                                : IntStream.range(0, cores)
                                        .mapToObj(Integer::toString)
                                        .toList());
        output = new GuestOutput(session.screen, labels);
        transcript = new Transcript(labels);
        machine.limit(setup.rules().maxTime());
        traces = setup.traces().apply(machine, session.terminal());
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

    /** State that some commands keep for as long as this machine is loaded. It is made at first use. */
    public <T> T part(Class<T> type, Function<Target, T> maker) {
        if (!parts.containsKey(type)) {
            parts.put(type, maker.apply(this));
        }
        return type.cast(parts.get(type));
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
        change.accept(machine);
    }

    /** Runs for at most {@code duration} picoseconds. {@code done} is asked first, and then at each pause. */
    public Stop run(long duration, BooleanSupplier done) {
        long end = Math.min(machine.now() + Math.min(duration, Time.HORIZON), Time.HORIZON);
        try {
            while (!done.getAsBoolean()) {
                if (session.isInterrupted()) {
                    return Stop.INTERRUPTED;
                }
                if (machine.now() >= end) {
                    return Stop.ELAPSED;
                }
                machine.probe().release();
                outcome = machine.run(Math.min(end, nextPause()));
                output.flush(machine.now());
                if (!(outcome instanceof Outcome.Paused)) {
                    return done.getAsBoolean() ? Stop.DONE : Stop.ENDED;
                }
                if (machine.probe().halted() != Probe.Halt.NONE) {
                    return done.getAsBoolean() ? Stop.DONE : Stop.HALTED;
                }
            }
            return Stop.DONE;
        } finally {
            output.flushAll();
        }
    }

    private long nextPause() {
        boolean asleep = machine.cores().stream().allMatch(Cpu::isAsleep);
        long from = asleep ? Math.max(machine.now(), Math.min(machine.events().next(), Time.HORIZON)) : machine.now();
        return from + SLICE;
    }

    /** How the run has ended, as {@code hirtos-emu run} would judge it. Empty while the guest can go on. */
    public Optional<Verdict> verdict() {
        return outcome instanceof Outcome.Paused || isWaitingForInput()
                ? Optional.empty()
                : Optional.of(judge.verdict(machine, outcome));
    }

    private boolean isWaitingForInput() {
        return outcome instanceof Outcome.Asleep && machine.input().isAwaited();
    }

    /** Tells the user of a stop. */
    public String describe(Stop stop) {
        String now = Time.format(machine.now());
        if (stop != Stop.ENDED) {
            return new Report(machine).stop(stop == Stop.INTERRUPTED ? "interrupted" : "stopped");
        }
        return verdict()
                .map(end -> end.report().orElse("the guest exited with status " + end.status() + " at " + now))
                .orElse("the guest is waiting for input at " + now);
    }

    void close() {
        traces.ifPresent(Traces::close);
    }

    @Override
    public void output(int core, int value) {
        output.write(core, value);
        if (transcript.add(core, value)) {
            machine.probe().halt();
        }
        if (judge.isDecidedBy(core, value)) {
            machine.end(new Outcome.Exited(ExitStatus.SUCCESS));
        }
    }

    @Override
    public void warn(String message) {
        session.terminal().say(message);
    }

    @Override
    public void guestFaulted(Outcome.Faulted fault) {
        output.flushAll();
        warn(new Report(machine).fault(fault));
    }

    /** A semihosting read cannot wait for the next command, so it finds only what was sent before it. */
    @Override
    public byte[] awaitInput() {
        return new byte[0];
    }
}
