package hirtos.emu.console.run;

import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.device.InputQueue;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.time.Time;
import java.util.List;
import java.util.Objects;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;

/** One run of a machine against a terminal. Load the machine with this as its host, then call {@link #toEnd}. */
public final class Run implements Host {
    /** Output is flushed and input offered at multiples of this simulated time, and so alike on every run. */
    private static final long SLICE = 5 * Time.MILLISECOND;

    /** A kernel that ran only a few instructions in the last slice gets a longer one, to skip its idle ticks in. */
    private static final long IDLE_SLICE = 20 * SLICE;

    private static final long OBSERVED_SLICE = 50 * Time.MICROSECOND;
    private static final long FEW_INSTRUCTIONS = 2000;

    private final RunRules rules;
    private final Terminal terminal;
    private final Logger log;
    private final Judge judge;
    private final GuestInput input;
    private GuestOutput output;
    private @Nullable Machine running;
    private long instructionsAtPause;

    public Run(RunRules rules, Terminal terminal, Logger log) {
        this.rules = rules;
        this.terminal = terminal;
        this.log = log;
        this.judge = new Judge(rules);
        this.input = new GuestInput(terminal);
        this.output = new GuestOutput(terminal.out(), List.of());
    }

    public Verdict toEnd(Machine machine) {
        return toEnd(machine, machine::run);
    }

    /** {@code leg} takes the place of {@link Machine#run}, and may look at the machine on the way. */
    public Verdict toEnd(Machine machine, LongFunction<Outcome> leg) {
        running = machine;
        output = new GuestOutput(terminal.out(), GuestOutput.labelsOf(machine));
        machine.limit(rules.maxTime());
        Outcome outcome;
        try {
            outcome = drive(machine, leg);
        } finally {
            output.flushAll();
        }
        log.debug("{} at {}", outcome, Time.format(machine.now()));
        log.debug("{} instructions ran as translated code", machine.translatedInstructions());
        if (terminal.interruption().getNow(0) == ExitStatus.BROKEN_PIPE) {
            return Verdict.silent(ExitStatus.BROKEN_PIPE);
        }
        if (terminal.interruption().isDone()) {
            return Verdict.of(terminal.interruption().join(), new Report(machine).stop("interrupted"));
        }
        if (output.failure().isPresent()) {
            return Verdict.silent(terminal.outputFailed(output.failure().get()));
        }
        return judge.verdict(machine, outcome);
    }

    private Outcome drive(Machine machine, LongFunction<Outcome> leg) {
        Pacer pacer = rules.realtime() ? Pacer.from(0) : null;
        Outcome outcome;
        do {
            feed(machine);
            outcome = runUntil(machine, leg, nextPause(machine));
            if (pacer != null) {
                pacer.waitUntil(machine.now());
            }
            output.flush(machine.now());
        } while (!isCutShort() && (outcome instanceof Outcome.Paused || wakeWithInput(machine, outcome)));
        return outcome;
    }

    /** A trace of every instruction can take seconds over one slice, which is too long to keep Ctrl-C waiting. */
    private Outcome runUntil(Machine machine, LongFunction<Outcome> leg, long pause) {
        long from = machine.running().observer == null ? pause : Math.max(machine.now(), pause - SLICE);
        for (long time = from + OBSERVED_SLICE; time < pause; time += OBSERVED_SLICE) {
            Outcome outcome = leg.apply(time);
            if (!(outcome instanceof Outcome.Paused) || isCutShort()) {
                return outcome;
            }
        }
        return leg.apply(pause);
    }

    private void feed(Machine machine) {
        InputQueue queue = machine.input();
        if (queue.size() < GuestInput.PORTION) {
            offer(machine, queue.isEndSought() ? input.probe() : input.poll());
        }
        if (input.hasEnded()) {
            queue.end();
        }
    }

    /** Nothing can happen in the slices that a machine sleeps through, so they are skipped unless they are paced. */
    private long nextPause(Machine machine) {
        boolean skip = !rules.realtime();
        long instructions = 0;
        for (Cpu core : machine.cores()) {
            skip &= core.isAsleep();
            instructions += core.instructions;
        }
        boolean idle = skip
                && instructions - instructionsAtPause < FEW_INSTRUCTIONS
                && machine.supervisor(machine.running()).isPresent();
        long slice = idle ? IDLE_SLICE : SLICE;
        instructionsAtPause = instructions;
        long wake = Math.min(machine.events().next(), rules.maxTime());
        long from = skip ? Math.max(machine.now(), wake) : machine.now();
        return (from / slice + 1) * slice;
    }

    private boolean wakeWithInput(Machine machine, Outcome outcome) {
        InputQueue queue = machine.input();
        return outcome instanceof Outcome.Asleep
                && queue.isAwaited()
                && (offer(machine, awaitInput()) || (input.hasEnded() && queue.isEndAwaited()));
    }

    private static boolean offer(Machine machine, byte[] typed) {
        if (typed.length > 0) {
            machine.input().offer(typed);
        }
        return typed.length > 0;
    }

    private boolean isCutShort() {
        return terminal.interruption().isDone() || output.failure().isPresent();
    }

    /** Stops the machine after the current instruction. The verdict gives the status. */
    private void stop() {
        Objects.requireNonNull(running).end(new Outcome.Exited(ExitStatus.SUCCESS));
    }

    @Override
    public void output(int core, int value) {
        output.write(core, value);
        if (judge.isDecidedBy(core, value)) {
            stop();
        }
    }

    @Override
    public void warn(String message) {
        output.flush(running == null ? 0 : running.now());
        terminal.say(message);
    }

    @Override
    public void guestFaulted(Outcome.Faulted fault) {
        warn(new Report(Objects.requireNonNull(running)).fault(fault));
    }

    @Override
    public byte[] awaitInput() {
        output.flushAll();
        byte[] typed = isCutShort() ? new byte[0] : input.await();
        if (isCutShort()) {
            stop();
        }
        return typed;
    }
}
