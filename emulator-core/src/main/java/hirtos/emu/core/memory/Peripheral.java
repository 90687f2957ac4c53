package hirtos.emu.core.memory;

import java.util.Map;
import java.util.OptionalInt;

/** Something other than RAM that answers on the bus. Accesses are 1, 2 or 4 bytes, and aligned. */
public interface Peripheral {
    String name();

    int read(int offset, int size);

    void write(int offset, int size, int value);

    /** What a read at {@code offset} would give, with no side effect. Empty if it cannot say. */
    default OptionalInt peek(int offset) {
        return OptionalInt.empty();
    }

    /**
     * Whether reading at {@code offset} changes nothing and, until the next event or write, gives a value that stays as it
     * is or moves one way, wrapping round at 32 bits. A loop that waits on such a register need not be run.
     */
    default boolean isMonotonic(int offset) {
        return false;
    }

    /** By offset, in order. */
    default Map<Integer, String> registerNames() {
        return Map.of();
    }
}
