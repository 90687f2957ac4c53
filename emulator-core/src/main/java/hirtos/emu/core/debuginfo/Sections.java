package hirtos.emu.core.debuginfo;

import hirtos.emu.core.Heap;
import hirtos.emu.core.memory.Range;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * An image's debugging sections, each fetched once. One that is absent is empty. It also counts the memory that is
 * spent on what is read from them, since a byte there can stand for thousands.
 */
final class Sections {
    private static final int UNIT_BYTES = 400;

    @FunctionalInterface
    interface Visitor {
        void visit(Range extent, Cursor.Counted body) throws DamagedException;
    }

    private final Function<String, Optional<ByteBuffer>> source;
    private final Map<String, ByteBuffer> fetched = new HashMap<>();

    private final Consumer<String> damage;
    private long room = Heap.quarter();

    Sections(Function<String, Optional<ByteBuffer>> source, Consumer<String> damage) {
        this.source = source;
        this.damage = damage;
    }

    /** Accounts for about this many bytes that are to be kept. */
    synchronized void spend(long bytes) throws DamagedException {
        room -= bytes;
        if (room < 0) {
            damage.accept("it takes too much memory; " + Heap.REMEDY);
            throw new DamagedException("too large");
        }
    }

    /** As {@link Reading#or}, for reading that only damage to {@code part} can stop. The user is told of that. */
    <T> T read(String part, T fallback, Reading<T> reading) {
        try {
            return reading.read();
        } catch (DamagedException e) {
            damage.accept(part + " is damaged (" + e.getMessage() + ")");
            return fallback;
        }
    }

    /** Visits the units of a section. Damage costs one of them, or all the rest if it is in a length. */
    void eachUnit(String name, Visitor visitor) {
        Cursor in = all(name);
        boolean inStep = true;
        // Less than a length, or a length of 0, is padding.
        while (inStep && in.remaining() >= Integer.BYTES) {
            int start = in.position();
            inStep = read(name, false, () -> {
                Cursor.Counted body = in.counted();
                if (!body.content().hasMore()) {
                    return true;
                }
                spend(UNIT_BYTES);
                return read(name, true, () -> {
                    visitor.visit(new Range(start, in.position()), body);
                    return true;
                });
            });
        }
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
