package hirtos.emu.core.device;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** Tells the user of what is not modelled: each thing once, and only so many, since a guest can go on for ever. */
public final class Warnings {
    private static final int LIMIT = 100;

    private final Consumer<String> sink;
    private final Set<String> given = new HashSet<>();

    public Warnings(Consumer<String> sink) {
        this.sink = sink;
    }

    public void once(String message) {
        if (given.size() < LIMIT && given.add(message)) {
            sink.accept(given.size() < LIMIT ? message : message + " (further warnings are left out)");
        }
    }
}
