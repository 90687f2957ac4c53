package hirtos.emu.console.trace;

import hirtos.emu.core.BadInputException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What a text trace shows.
 *
 * @param thread a thread, handler or partition
 * @param function only what happens in it, or in what it calls
 */
public record TraceFilter(Set<Kind> kinds, Optional<Integer> core, Optional<String> thread, Optional<String> function) {
    /** The kinds of event. */
    public enum Kind {
        INSTRUCTIONS,
        CALLS,
        MMIO,
        INTERRUPTS,
        KERNEL
    }

    /** The kinds that leave the firmware running as translated code. */
    public static final String USUAL_KINDS = "mmio,interrupts,kernel";

    /** Reads what the user typed: kinds with commas or spaces between them, and a core's number. */
    public static TraceFilter parse(
            String kinds, Optional<String> core, Optional<String> thread, Optional<String> function) {
        Set<Kind> chosen = EnumSet.noneOf(Kind.class);
        for (String word : kinds.strip().split("[,\\s]+", -1)) {
            List<Kind> named = Arrays.stream(Kind.values())
                    .filter(kind -> word.equalsIgnoreCase("all") || kind.name().equalsIgnoreCase(word))
                    .toList();
            if (named.isEmpty()) {
                throw new BadInputException("'" + word
                        + "' is nothing to trace; choose from instructions, calls, mmio, interrupts, kernel and all");
            }
            chosen.addAll(named);
        }
        if (core.isPresent() && !core.get().matches("[0-9]{1,4}")) {
            throw new BadInputException("the core to trace is a number from 0, not '" + core.get() + "'");
        }
        return new TraceFilter(chosen, core.map(Integer::valueOf), thread, function);
    }
}
