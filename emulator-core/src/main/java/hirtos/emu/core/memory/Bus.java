package hirtos.emu.core.memory;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The address map that all cores share: RAM, and peripherals with the wait states that reaching them costs. */
public final class Bus {
    /** A peripheral's place on the bus. */
    public record Mapping(Range range, Peripheral peripheral, int waitCycles) {
        public int offsetOf(int address) {
            return address - (int) range.start();
        }
    }

    private final Ram ram;
    private final List<Mapping> mappings = new ArrayList<>();

    private Range mapped = Range.EMPTY;

    public Bus(Ram ram) {
        this.ram = ram;
    }

    public Ram ram() {
        return ram;
    }

    public void map(Range range, Peripheral peripheral, int waitCycles) {
        mappings.add(new Mapping(range, peripheral, waitCycles));
        mapped = mapped.span(range);
    }

    /** Puts {@code peripheral} in front of whatever is mapped there. */
    public void overlay(Range range, Peripheral peripheral, int waitCycles) {
        mappings.add(0, new Mapping(range, peripheral, waitCycles));
    }

    public List<Mapping> mappings() {
        return List.copyOf(mappings);
    }

    public @Nullable Mapping mappingAt(int address) {
        if (!mapped.contains(address)) {
            return null;
        }
        for (int i = 0; i < mappings.size(); i++) {
            if (mappings.get(i).range.contains(address, 1)) {
                return mappings.get(i);
            }
        }
        return null;
    }

    /** Whether anything answers this access. Only RAM takes a misaligned one. */
    public boolean answers(int address, int size) {
        return ram.contains(address, size) || (address % size == 0 && mappingAt(address) != null);
    }

    /** Performs a read that the bus {@link #answers}, zero-extended. */
    public int read(int address, int size) {
        Mapping mapping = mappingAt(address);
        return mapping == null
                ? ram.read(address, size)
                : mapping.peripheral.read(mapping.offsetOf(address), size) & lowBytes(size);
    }

    /** Performs a write that the bus {@link #answers}. */
    public void write(int address, int size, int value) {
        Mapping mapping = mappingAt(address);
        if (mapping == null) {
            ram.write(address, size, value);
        } else {
            mapping.peripheral.write(mapping.offsetOf(address), size, value & lowBytes(size));
        }
    }

    /** The mask of a word's lowest 1, 2 or 4 bytes. */
    public static int lowBytes(int size) {
        return -1 >>> (32 - 8 * size);
    }
}
