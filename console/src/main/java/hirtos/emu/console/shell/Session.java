package hirtos.emu.console.shell;

import hirtos.emu.console.expression.Dollars;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.console.load.Loader;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.time.Time;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the commands of one prompt or script act on. */
public final class Session implements AutoCloseable {
    final Screen screen;

    private final Language language;
    private final Terminal terminal;
    private final Loader loader;
    private final long patience;
    private final Dollars variables = new Figures(this);
    private @Nullable Supplier<Keyboard> keyboard;
    private boolean measuring = true;
    private @Nullable Target target;
    private volatile boolean interrupted;
    private boolean over;

    /** {@code patience} is the simulated time that a command may take if it names none, or {@link Time#HORIZON}. */
    public Session(Language language, Terminal terminal, Loader loader, long patience) {
        this.language = language;
        this.terminal = terminal;
        this.loader = loader;
        this.patience = patience;
        this.screen = new Screen(terminal.out());
    }

    public Language language() {
        return language;
    }

    public Terminal terminal() {
        return terminal;
    }

    /** The machine's figures, and the user's own {@code $} variables, which outlive a {@code load}. */
    public Dollars variables() {
        return variables;
    }

    /** An image that cannot be loaded leaves the last one in place. */
    public void load(Setup setup) {
        screen.answer("");
        Target before = target;
        target = new Target(this, setup, loader);
        if (measuring) {
            target.traces().keepTimeline();
        }
        if (before != null) {
            before.close();
        }
    }

    /** Saves the cost of recording timing and the timeline, if {@code script} will never ask for them. */
    public void prepareFor(Script script) {
        measuring = script.needsMeasuring();
    }

    public void useKeyboard(Supplier<Keyboard> opener) {
        keyboard = opener;
    }

    boolean hasKeyboard() {
        return keyboard != null;
    }

    Keyboard openKeyboard() {
        if (keyboard == null) {
            throw new BadInputException("there is no keyboard to connect; use send and expect");
        }
        return keyboard.get();
    }

    public Optional<Target> loaded() {
        return Optional.ofNullable(target);
    }

    public Target target() {
        return loaded().orElseThrow(() -> new BadInputException("nothing is loaded; begin with, say, 'load hello'"));
    }

    public Machine machine() {
        return target().machine();
    }

    /** Runs for a command that names no time. In a test it fails if nothing stops the guest. */
    public Stop runUntil(BooleanSupplier done) {
        boolean limited = target().setup().rules().maxTime() < Time.HORIZON;
        Stop stop = target().run(limited ? Time.HORIZON : patience, done);
        if (stop == Stop.ELAPSED) {
            throw new Failure("the guest was still running after the time limit of " + Time.format(patience)
                    + "; --max-time sets another");
        }
        return stop;
    }

    /** Writes whole lines to standard output. */
    public void answer(String text) {
        screen.answer(text);
    }

    public List<String> lastGuestLines() {
        return screen.lastGuestLines();
    }

    public Optional<IOException> outputFailure() {
        return screen.failure();
    }

    /** Stops the guest at its next pause, until it is called again with false. Any thread may call it. */
    public void setInterrupted(boolean pressed) {
        interrupted = pressed;
    }

    public boolean isInterrupted() {
        return interrupted || isAbandoned();
    }

    /** Whether the process is to end, or nobody reads its output any more. */
    private boolean isAbandoned() {
        return terminal.interruption().isDone() || screen.failure().isPresent();
    }

    void quit() {
        over = true;
    }

    /** Whether no more commands should be performed. */
    public boolean isOver() {
        return over || isAbandoned();
    }

    /** Completes the files that are being recorded. */
    @Override
    public void close() {
        loaded().ifPresent(Target::close);
    }
}
