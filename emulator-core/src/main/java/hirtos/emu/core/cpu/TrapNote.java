package hirtos.emu.core.cpu;

import java.util.Locale;

/**
 * A trap as an {@link Observer} hears of it.
 *
 * @param cause the processor's own name for it
 * @param value a fault's address, or an interrupt's number where the processor is told that
 */
public record TrapNote(Kind kind, Enum<?> cause, int value) {
    /** What traps are on every processor. */
    public enum Kind {
        INTERRUPT,
        CALL,
        FAULT
    }

    /** The cause in words, as in {@code data abort}. */
    public String name() {
        return cause.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
