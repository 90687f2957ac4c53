package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.memory.Alias;
import hirtos.emu.core.memory.Ram;
import java.util.Arrays;

/** The NOR flash chip: erasing sets bits, and programming only clears them. Offsets wrap round at its size. */
public final class Flash {
    public static final int SECTOR = 0x1000;
    public static final int BLOCK = 0x1_0000;

    /** A common GigaDevice part, whose third byte is the size as a power of two. */
    private static final int MAKER_AND_TYPE = 0xC8_4000;

    private final Ram.Hidden cells;
    private final int size;

    /** An erased chip of a power of two bytes. */
    public Flash(Ram.Hidden cells, int size) {
        this.cells = cells;
        this.size = size;
        for (int offset = 0; offset < size; offset += BLOCK) {
            erase(offset, BLOCK);
        }
    }

    public int size() {
        return size;
    }

    public int jedecId() {
        return MAKER_AND_TYPE | Integer.numberOfTrailingZeros(size);
    }

    public int read(int offset) {
        return cells.read(wrapped(offset), 1)[0] & 0xFF;
    }

    public void program(int offset, int value) {
        cells.write(wrapped(offset), new byte[] {(byte) (read(offset) & value)});
    }

    /** Erases the aligned unit of {@code bytes} that holds {@code offset}. */
    public void erase(int offset, int bytes) {
        byte[] ones = new byte[bytes];
        Arrays.fill(ones, (byte) -1);
        cells.write(wrapped(offset) & -bytes, ones);
    }

    int target(int page) {
        return cells.target(wrapped(page * Alias.PAGE));
    }

    private int wrapped(int offset) {
        return offset & (size - 1);
    }
}
