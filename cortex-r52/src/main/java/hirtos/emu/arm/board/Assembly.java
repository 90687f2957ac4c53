package hirtos.emu.arm.board;

import hirtos.emu.arm.cpu.Cluster;
import hirtos.emu.arm.cpu.CoreConfiguration;
import hirtos.emu.arm.cpu.R52;
import hirtos.emu.arm.gic.Gic;
import hirtos.emu.arm.isa.WaitStates;
import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.InputQueue;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.device.SwitchedDevice;
import hirtos.emu.core.machine.BoardDevice;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Speeds;
import hirtos.emu.core.memory.Range;
import java.util.ArrayList;
import java.util.List;

/** A machine while a board puts it together. */
final class Assembly {
    final Machine machine;
    final Cluster cluster;
    private final Gic gic;

    /** Maps the board's GIC. */
    Assembly(ArmBoard board, Machine machine, Cluster cluster, int cores) {
        this.machine = machine;
        this.cluster = cluster;
        gic = new Gic(cores, board.spis(), machine.warnings());
        gic.reportTo(machine::listener);
        machine.include(gic);
        machine.map(board.gic(), Gic.DISTRIBUTOR_SIZE, WaitStates.GIC, gic.distributor());
        for (int core = 0; core < cores; core++) {
            machine.map(board.redistributor(core), Gic.REDISTRIBUTOR_SIZE, WaitStates.GIC, gic.redistributor(core));
        }
    }

    void addCore(CoreConfiguration configuration) {
        int id = machine.cores().size();
        machine.add(new R52(id, cluster, configuration, gic.controller(id)));
    }

    private int peripheralWait() {
        return machine.speeds().waitOr(Speeds.Wait.PERIPHERAL, WaitStates.PERIPHERAL);
    }

    void map(BoardDevice place, Device device) {
        machine.map((int) place.range().start(), place.range().bytes(), peripheralWait(), device);
    }

    /** Each core finds its own device at the one place. */
    void mapPerCore(BoardDevice place, List<Device> devices) {
        machine.bus()
                .map(
                        place.range(),
                        new SwitchedDevice(() -> devices.get(machine.running().id())),
                        peripheralWait());
        devices.forEach(machine::attach);
    }

    /** A device's wires. {@code core} matters only for private interrupts. */
    List<InterruptLine> lines(BoardDevice place, int core) {
        List<InterruptLine> lines = new ArrayList<>();
        for (int intid : place.interrupts()) {
            lines.add(gic.interrupt(core, intid));
        }
        return lines;
    }

    /** The wire of a device that has one shared interrupt. */
    InterruptLine line(BoardDevice place) {
        return lines(place, 0).get(0);
    }

    /** Only the first UART hears what the user types. */
    InputQueue inputOf(BoardDevice uart) {
        return uart.name().equals("uart0") ? machine.input() : new InputQueue();
    }

    void makeReadOnly(Range range, String name) {
        machine.ram().makeReadOnly(range, () -> machine.warnings().once(name + " is read-only: writes are ignored"));
    }
}
