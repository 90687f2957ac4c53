package hirtos.emu.core.machine;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Why {@link Machine#run} returned. */
public sealed interface Outcome {
    /** It reached the time that it was to pause at, and can be run on. */
    record Paused() implements Outcome {}

    /** Every core is asleep and nothing is due. Only input could change that, and then it can be run on. */
    record Asleep() implements Outcome {}

    /** The guest exited, or the host ended the run. */
    record Exited(int status) implements Outcome {}

    /** Simulated time reached its limit. */
    record OutOfTime() implements Outcome {}

    /**
     * The guest cannot go on.
     *
     * @param cause one line
     * @param address the instruction that the user should look at
     * @param details further lines
     */
    record Faulted(String cause, int core, @Nullable String thread, int address, List<String> details)
            implements Outcome {}
}
