package hirtos.emu.core.memory;

/** Something other than RAM that answers on the bus. Accesses are 1, 2 or 4 bytes, and aligned. */
public interface Peripheral {
    String name();

    int read(int offset, int size);

    void write(int offset, int size, int value);
}
