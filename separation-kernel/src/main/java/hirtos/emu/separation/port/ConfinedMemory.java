package hirtos.emu.separation.port;

import hirtos.emu.core.memory.GuestMemory;
import hirtos.emu.core.memory.Range;
import java.util.List;

/** The RAM that Java may read and write for a partition: no MPU stands in semihosting's way, so this does. */
record ConfinedMemory(GuestMemory ram, List<Range> ranges) implements GuestMemory {
    @Override
    public boolean contains(int address, long length) {
        return length >= 0 && Range.of(address, length).isCoveredBy(ranges);
    }

    @Override
    public byte[] readBytes(int address, int length) {
        return ram.readBytes(checked(address, length), length);
    }

    @Override
    public void writeBytes(int address, byte[] bytes) {
        ram.writeBytes(checked(address, bytes.length), bytes);
    }

    @Override
    public void clear(int address, long length) {
        ram.clear(checked(address, length), length);
    }

    private int checked(int address, long length) {
        if (!contains(address, length)) {
            throw new IllegalArgumentException(Range.of(address, length) + " is not the partition's");
        }
        return address;
    }
}
