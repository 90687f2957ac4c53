package hirtos.emu.core.device;

import hirtos.emu.core.memory.Peripheral;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Supplier;

/** An address at which each core, or each partition, finds a device of its own: whichever {@code current} gives. */
public record SwitchedDevice(Supplier<Device> current) implements Peripheral {
    @Override
    public String name() {
        return current.get().name();
    }

    @Override
    public int read(int offset, int size) {
        return current.get().read(offset, size);
    }

    @Override
    public void write(int offset, int size, int value) {
        current.get().write(offset, size, value);
    }

    @Override
    public OptionalInt peek(int offset) {
        return current.get().peek(offset);
    }

    @Override
    public boolean isMonotonic(int offset) {
        return current.get().isMonotonic(offset);
    }

    @Override
    public Map<Integer, String> registerNames() {
        return current.get().registerNames();
    }
}
