package hirtos.emu.core.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Something that can show a debugger its state as tables of text. Looking changes nothing. */
public interface Inspectable {
    /** What can be asked for. */
    enum Topic {
        THREADS,
        MUTEXES,
        CONDVARS,
        TIMERS,
        OBJECTS,
        MPU,
        IRQS
    }

    /** One table. Its title may be empty. */
    record Sheet(String title, List<String> columns, List<List<String>> rows) {
        /** An empty one, to {@link #add} to. */
        public static Sheet of(String title, String... columns) {
            return new Sheet(title, List.of(columns), new ArrayList<>());
        }

        public void add(Object... cells) {
            rows.add(Arrays.stream(cells).map(String::valueOf).toList());
        }

        public Sheet within(String owner) {
            return new Sheet(title.isEmpty() ? owner : owner + ", " + title, columns, rows);
        }

        /** The word if {@code set}, and otherwise a dash. */
        public static String flag(boolean set, String word) {
            return set ? word : "-";
        }
    }

    /** Nothing, if it knows nothing of the topic. */
    default List<Sheet> inspect(Topic topic) {
        return List.of();
    }
}
