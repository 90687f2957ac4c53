package hirtos.emu.console.debug;

import hirtos.emu.console.expression.Memory;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Bus;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;

/** RAM, and the devices' registers as a read would find them but without its side effects. */
record BusMemory(Machine machine) implements Memory {
    @Override
    public Optional<byte[]> read(int address, int length) {
        if (machine.ram().contains(address, length)) {
            return Optional.of(machine.ram().readBytes(address, length));
        }
        Bus.Mapping mapping = machine.bus().mappingAt(address);
        if (mapping == null || !mapping.range().contains(address, length)) {
            return Optional.empty();
        }
        byte[] bytes = new byte[length];
        for (int i = 0; i < length; i++) {
            OptionalInt value = mapping.peripheral().peek(mapping.offsetOf(address + i));
            if (value.isEmpty()) {
                return Optional.empty();
            }
            bytes[i] = (byte) value.getAsInt();
        }
        return Optional.of(bytes);
    }

    /** A device takes it as it would a core's store. */
    @Override
    public boolean write(int address, byte[] bytes) {
        if (Memory.of(machine.ram()).write(address, bytes)) {
            return true;
        }
        int size = bytes.length;
        boolean taken = (size == 1 || size == 2 || size == 4) && machine.bus().answers(address, size);
        if (taken) {
            int value = ByteBuffer.wrap(Arrays.copyOf(bytes, 4))
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .getInt();
            machine.bus().write(address, size, value);
        }
        return taken;
    }
}
