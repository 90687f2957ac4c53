package hirtos.emu.arm.board;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Peripheral;
import hirtos.emu.core.memory.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;

/** An address at which each core finds a device of its own. */
final class PerCore implements Peripheral {
    private final Machine machine;
    private final List<Device> devices = new ArrayList<>();

    PerCore(Machine machine, Range range) {
        this.machine = machine;
        machine.bus().map(range, this, Assembly.peripheralWait(machine));
    }

    /** The next core's. */
    void add(Device device) {
        devices.add(device);
        machine.attach(device);
    }

    @Override
    public String name() {
        return current().name();
    }

    @Override
    public int read(int offset, int size) {
        return current().read(offset, size);
    }

    @Override
    public void write(int offset, int size, int value) {
        current().write(offset, size, value);
    }

    @Override
    public OptionalInt peek(int offset) {
        return current().peek(offset);
    }

    @Override
    public Map<Integer, String> registerNames() {
        return current().registerNames();
    }

    private Device current() {
        return devices.get(machine.running().id());
    }
}
