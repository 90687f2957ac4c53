package hirtos.emu.console.trace;

import java.util.HashMap;
import java.util.Map;

/** Makes each track when it is first needed. */
final class Tracks {
    private record Key(int core, Track.Kind kind, String partition, String name, int handle) {}

    private final Map<Key, Track> all = new HashMap<>();

    Track of(int core, Track.Kind kind, String partition, String name) {
        return of(core, kind, partition, name, -1);
    }

    /** The handle tells threads of one name apart. */
    Track of(int core, Track.Kind kind, String partition, String name, int handle) {
        return all.computeIfAbsent(
                new Key(core, kind, partition, name, handle),
                key -> new Track(all.size() + 1, core, kind, partition, name));
    }

    Track core(int core) {
        return of(core, Track.Kind.CORE, "", "core" + core);
    }
}
