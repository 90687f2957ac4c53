package hirtos.emu.core.memory;

/** Bytes that translated code reads without a call, as it does memory. An index wraps round. They start as zeros. */
public final class ByteTable {
    private final HostMemory bytes;
    private final int mask;

    public ByteTable(int indexBits) {
        mask = (1 << indexBits) - 1;
        bytes = new HostMemory(mask + 1L);
    }

    public int get(int index) {
        return bytes.read(index & mask, 1);
    }

    public void set(int index, int value) {
        bytes.write(index & mask, 1, value);
    }

    public int mask() {
        return mask;
    }

    public long hostAddress() {
        return bytes.address();
    }
}
