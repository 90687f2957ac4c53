package hirtos.emu.core.image;

import hirtos.emu.core.memory.GuestMemory;
import hirtos.emu.core.memory.Range;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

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

    ByteBuffer bytes() {
        return ByteBuffer.wrap(bytes).asReadOnlyBuffer().order(ByteOrder.LITTLE_ENDIAN);
    }

    Segment at(int newAddress) {
        return new Segment(newAddress, bytes, size);
    }

    void writeZeros(GuestMemory memory) {
        if (size > bytes.length) {
            memory.clear(address + bytes.length, size - bytes.length);
        }
    }

    void writeBytes(GuestMemory memory) {
        if (bytes.length > 0) {
            memory.writeBytes(address, bytes);
        }
    }
}
