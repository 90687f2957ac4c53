package hirtos.emu.console.explore;

import hirtos.emu.core.engine.Hold;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Makes runs on one host thread. It has a second machine for those that are watched, as watching slows one for good. */
final class Worker {
    private final Subject subject;
    private final Horizon horizon;
    private final Scene plain;
    private final Strategy strategy;
    private final Runner runner;
    private @Nullable Lookout lookout;
    private BooleanSupplier needless = () -> false;

    Worker(Subject subject, Horizon horizon, Scene plain, Strategy strategy, Runner runner, @Nullable Lookout lookout) {
        this.subject = subject;
        this.horizon = horizon;
        this.plain = plain;
        this.strategy = strategy;
        this.runner = runner;
        this.lookout = lookout;
    }

    /** Throws {@link CancellationException} if the user interrupts, or once the answer is {@code notNeeded}. */
    Optional<Finding> attempt(int run, BooleanSupplier notNeeded) {
        needless = notNeeded;
        List<Hold> holds = strategy.plan(run, this::lookout);
        Ending ending = trial(holds);
        if (!horizon.fails(ending)) {
            return Optional.empty();
        }
        Finding finding = new Inquest(this::trial, lookout(), horizon, plain, ending, strategy.longestHold())
                .conclude(run, holds);
        if (!finding.ending().timedOut() || horizon.endless()) {
            return Optional.of(finding);
        }
        // It may only have taken a slow path.
        Ending last = runner.run(
                finding.holds(),
                horizon.atLast(finding.holds()),
                horizon.plain().time());
        return horizon.fails(last)
                ? Optional.of(new Finding(run, finding.holds(), last, finding.episodes(), finding.isLateness()))
                : Optional.empty();
    }

    private Ending trial(List<Hold> holds) {
        if (needless.getAsBoolean()) {
            throw new CancellationException();
        }
        return runner.run(holds, horizon.soon(holds), horizon.plain().time());
    }

    private Lookout lookout() {
        if (lookout == null) {
            lookout = new Lookout(new Runner(subject, warning -> {}), horizon);
        }
        return lookout;
    }
}
