package hirtos.emu.core.device;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Tells the user of what is not modelled: each thing once, and only so many, since a guest can go on for ever. */
public final class Warnings {
    /** For each source, so that a sweep over one device neither fills the screen nor hides what comes after it. */
    private static final int LIMIT = 32;

    private final Consumer<String> sink;
    private final Map<String, Set<String>> givenBySource = new HashMap<>();

    public Warnings(Consumer<String> sink) {
        this.sink = sink;
    }

    public void once(String message) {
        once("", message);
    }

    /** {@code source} is a part of the board, such as a device's name, and never something that the guest chose. */
    public void once(String source, String message) {
        Set<String> given = givenBySource.computeIfAbsent(source, unused -> new HashSet<>());
        if (given.size() < LIMIT && given.add(message)) {
            sink.accept(given.size() < LIMIT ? message : message + " (further warnings like this are left out)");
        }
    }
}
