package hirtos.emu.core.debuginfo;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** An image's debugging sections, each fetched once. One that is absent is empty. */
final class Sections {
    private final Function<String, Optional<ByteBuffer>> source;
    private final Map<String, ByteBuffer> fetched = new HashMap<>();

    Sections(Function<String, Optional<ByteBuffer>> source) {
        this.source = source;
    }

    synchronized Cursor all(String name) {
        return new Cursor(fetched.computeIfAbsent(name, key -> source.apply(key).orElse(ByteBuffer.allocate(0))));
    }

    Cursor at(String name, long offset) throws DamagedException {
        Cursor section = all(name);
        section.seek(offset);
        return section;
    }
}
