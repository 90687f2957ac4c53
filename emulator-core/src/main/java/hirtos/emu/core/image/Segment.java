package hirtos.emu.core.image;

import hirtos.emu.core.memory.GuestMemory;
import hirtos.emu.core.memory.Range;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/** Bytes to place at an address, and zeros after them. */
public final class Segment {
    private final int address;
    private final byte[] bytes;
    private final long size;

    /** Takes over {@code bytes}; {@code size} counts them and the zeros. */
    public Segment(int address, byte[] bytes, long size) {
        this.address = address;
        this.bytes = bytes;
        this.size = size;
    }

    public Range range() {
        return Range.of(address, size);
    }

    /** The part that the file holds, without the zeros. */
    public Range stored() {
        return Range.of(address, bytes.length);
    }

    /** The stored part from its first byte that is not zero. */
    public Segment withoutPadding() {
        int first = 0;
        while (first < bytes.length && bytes[first] == 0) {
            first++;
        }
        return new Segment(
                address + first, Arrays.copyOfRange(bytes, first, bytes.length), (long) bytes.length - first);
    }

    ByteBuffer bytes() {
        return ByteBuffer.wrap(bytes).asReadOnlyBuffer().order(ByteOrder.LITTLE_ENDIAN);
    }

    Segment at(int newAddress) {
        return new Segment(newAddress, bytes, size);
    }

    /** Zeros go first, as one segment's may overlap the next one's bytes. */
    public static void load(List<Segment> segments, GuestMemory memory) {
        for (Segment segment : segments) {
            segment.writeZeros(memory);
        }
        for (Segment segment : segments) {
            segment.writeBytes(memory);
        }
    }

    private void writeZeros(GuestMemory memory) {
        if (size > bytes.length) {
            memory.clear(address + bytes.length, size - bytes.length);
        }
    }

    public void writeBytes(GuestMemory memory) {
        if (bytes.length > 0) {
            memory.writeBytes(address, bytes);
        }
    }
}
