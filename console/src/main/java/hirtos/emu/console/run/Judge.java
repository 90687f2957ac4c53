package hirtos.emu.console.run;

import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.core.machine.Hypervisor;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Decides a run's verdict from what the guest prints and how the machine stops. Saved with a machine, it goes back too. */
public final class Judge implements Stateful {
    private final Optional<TextWatch> expected;
    private final List<TextWatch> forbidden = new ArrayList<>();
    private Optional<Verdict> decided = Optional.empty();

    public Judge(RunRules rules) {
        expected = rules.expect().map(TextWatch::new);
        for (String text : rules.failOn()) {
            forbidden.add(new TextWatch(text));
        }
    }

    /** Takes a byte of output, and says whether the run is now decided. The first text to be completed decides. */
    public boolean isDecidedBy(int core, int value) {
        for (int i = 0; i < forbidden.size() && decided.isEmpty(); i++) {
            TextWatch watch = forbidden.get(i);
            if (watch.completedBy(core, value)) {
                decided = Optional.of(
                        Verdict.of(ExitStatus.FAILURE, "the guest printed '" + watch.text() + "' (--fail-on)"));
            }
        }
        if (decided.isEmpty() && expected.isPresent() && expected.get().completedBy(core, value)) {
            decided = Optional.of(Verdict.silent(ExitStatus.SUCCESS));
        }
        return decided.isPresent();
    }

    public boolean hasSeenForbiddenText() {
        return decided.isPresent() && decided.get().status() == ExitStatus.FAILURE;
    }

    /** The verdict on a machine that will not be run any further. */
    public Verdict verdict(Machine machine, Outcome outcome) {
        if (decided.isPresent()) {
            return decided.get();
        }
        Report report = new Report(machine);
        if (outcome instanceof Outcome.Exited exited) {
            int status = ExitStatus.ofGuest(exited.status());
            String message = "the guest exited with status " + exited.status();
            if (expected.isPresent()) {
                return failed(status == ExitStatus.SUCCESS ? ExitStatus.FAILURE : status, message);
            }
            return status == exited.status() ? Verdict.silent(status) : Verdict.of(status, message);
        }
        if (outcome instanceof Outcome.Faulted fault) {
            return failed(ExitStatus.GUEST_STUCK, report.fault(fault));
        }
        if (outcome instanceof Outcome.Asleep) {
            int earlier = machine.hypervisor().map(Hypervisor::status).orElse(0);
            return failed(earlier == 0 ? ExitStatus.GUEST_STUCK : ExitStatus.ofGuest(earlier), report.sleep());
        }
        return failed(ExitStatus.OUT_OF_TIME, report.stop("reached the time limit"));
    }

    private Verdict failed(int status, String report) {
        String missing = expected.map(watch -> "\n  it never printed '" + watch.text() + "' (--expect)")
                .orElse("");
        return Verdict.of(status, report + missing);
    }

    @Override
    public void exchange(State state) {
        expected.ifPresent(watch -> watch.exchange(state));
        forbidden.forEach(watch -> watch.exchange(state));
        decided = state.value(decided);
    }
}
