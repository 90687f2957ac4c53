package hirtos.emu.core.machine;

import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;

/** The clock rate and the wait states that the user chose in place of the board's own. */
public record Speeds(OptionalLong hertz, Map<Wait, Integer> waits) {
    public static final Speeds STANDARD = new Speeds(OptionalLong.empty(), Map.of());

    /** What a core can wait for. */
    public enum Wait {
        /** A word of data in memory that is not cached. */
        DATA(60),
        /** A line of instructions in such memory. */
        FETCH(60),
        /** A word of data or a line of instructions in tightly coupled memory. */
        TCM(60),
        /** An access to a device. */
        PERIPHERAL(1000),
        /** A line that the flash cache misses. */
        FLASH(2000);

        /** It keeps any one instruction's wait under 2,048 cycles, which is what translated code can count. */
        public final int most;

        Wait(int most) {
            this.most = most;
        }

        /** As the user writes it. */
        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public Speeds {
        waits = Map.copyOf(waits);
    }

    public int waitOr(Wait kind, int standard) {
        return waits.getOrDefault(kind, standard);
    }
}
