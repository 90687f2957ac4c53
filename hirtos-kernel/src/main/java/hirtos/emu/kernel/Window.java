package hirtos.emu.kernel;

import hirtos.emu.core.memory.Range;

/** Addresses that a thread has asked to reach, on top of its usual rights. */
public record Window(Range range, boolean writable) {
    public static final Window CLOSED = new Window(Range.EMPTY, false);

    /** From a {@code hirtos_window_t}: the size in the high word; in the low one the start, and bit 0 for writing. */
    static Window unpack(long packed) {
        return packed == 0 ? CLOSED : new Window(Range.of((int) packed & ~1, packed >>> 32), (packed & 1) != 0);
    }

    long pack() {
        return (range.bytes() << 32) | range.start() | (writable ? 1 : 0);
    }
}
