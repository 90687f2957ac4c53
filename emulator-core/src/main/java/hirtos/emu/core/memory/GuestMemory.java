package hirtos.emu.core.memory;

/**
 * Guest RAM as loaders, semihosting and kernels see it: no protection, no devices, no cycles. Addresses are unsigned.
 * Callers check a range that came from the guest or the user with {@link #contains} before they use it.
 */
public interface GuestMemory {
    /** Whether RAM backs all {@code length} bytes from {@code address}. */
    boolean contains(int address, long length);

    byte[] readBytes(int address, int length);

    void writeBytes(int address, byte[] bytes);

    /** Fills a range with zeros, without claiming host memory for parts that were never used. */
    void clear(int address, long length);

    /** Reads a little-endian word. */
    default int readWord(int address) {
        byte[] b = readBytes(address, 4);
        return (b[0] & 0xFF) | (b[1] & 0xFF) << 8 | (b[2] & 0xFF) << 16 | b[3] << 24;
    }

    /** Writes a little-endian word. */
    default void writeWord(int address, int value) {
        writeBytes(address, new byte[] {(byte) value, (byte) (value >> 8), (byte) (value >> 16), (byte) (value >> 24)});
    }
}
