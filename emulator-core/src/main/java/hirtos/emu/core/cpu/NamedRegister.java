package hirtos.emu.core.cpu;

import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntSupplier;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/**
 * A register as a debugger names it. Reading it changes nothing.
 *
 * @param names in lower case, the usual one first
 * @param dwarf its DWARF number, or {@link #NO_NUMBER}
 * @param read gives its bits, zero-extended
 */
public record NamedRegister(List<String> names, int dwarf, Kind kind, LongSupplier read, LongConsumer write) {
    public static final int NO_NUMBER = -1;

    /** What it holds. Only a double is wider than a word. */
    public enum Kind {
        GENERAL,
        PROGRAM_COUNTER,
        SYSTEM,
        FLOAT,
        DOUBLE
    }

    public static NamedRegister word(List<String> names, int dwarf, Kind kind, IntSupplier read, IntConsumer write) {
        return new NamedRegister(
                names, dwarf, kind, () -> Integer.toUnsignedLong(read.getAsInt()), bits -> write.accept((int) bits));
    }

    public static NamedRegister system(String name, IntSupplier read, IntConsumer write) {
        return word(List.of(name), NO_NUMBER, Kind.SYSTEM, read, write);
    }

    public String name() {
        return names.get(0);
    }
}
