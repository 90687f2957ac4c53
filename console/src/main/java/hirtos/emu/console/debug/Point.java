package hirtos.emu.console.debug;

import hirtos.emu.console.expression.Expression;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Range;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** A breakpoint, watchpoint or catchpoint. {@code text} is what the user is shown of its trigger. */
public record Point(Trigger trigger, String text, Filter filter) {
    /** What sets a point off. */
    public sealed interface Trigger {}

    /** A core is about to execute one of these. */
    public record Code(List<Place> places) implements Trigger {}

    /** These bytes have been accessed; {@code show} gives them as their type prints. */
    public record Data(Range range, Set<Access> accesses, Supplier<String> show) implements Trigger {}

    /** Something that is not tied to an address. */
    public enum Event implements Trigger {
        /** Any trap but an interrupt. */
        EXCEPTION,
        FAULT,
        INTERRUPT,
        SWITCH
    }

    /** What else must hold for the point to stop the machine. */
    public record Filter(Optional<Integer> core, Optional<String> thread, Optional<Expression> condition) {
        public static final Filter NONE = new Filter(Optional.empty(), Optional.empty(), Optional.empty());

        @Override
        public String toString() {
            return core.map(id -> " core " + id).orElse("")
                    + thread.map(name -> " thread " + name).orElse("")
                    + condition.map(test -> " if " + test).orElse("");
        }
    }

    public String kind() {
        return trigger instanceof Code ? "breakpoint" : trigger instanceof Data ? "watchpoint" : "catchpoint";
    }
}
