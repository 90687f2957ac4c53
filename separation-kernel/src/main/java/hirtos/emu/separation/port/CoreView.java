package hirtos.emu.separation.port;

import hirtos.emu.core.cpu.RegisterSet;
import hirtos.emu.core.machine.Supervisor;
import hirtos.emu.core.state.State;
import hirtos.emu.kernel.port.arm.ArmPort;
import hirtos.emu.separation.Partition;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What reports and the debugger see of one core: its partitions, and the threads of those that run HiRTOS. */
final class CoreView implements Supervisor {
    private final Guests guests;
    private final R52Port port;

    CoreView(Guests guests, R52Port port) {
        this.guests = guests;
        this.port = port;
    }

    @Override
    public @Nullable String currentThread() {
        return heldKernel().map(ArmPort::currentThread).orElse(null);
    }

    @Override
    public Optional<RegisterSet> registersOf(String thread) {
        return heldKernel().flatMap(rtos -> rtos.registersOf(thread));
    }

    @Override
    public List<RegisterSet> interrupted() {
        return heldKernel().map(ArmPort::interrupted).orElse(List.of());
    }

    @Override
    public List<Sheet> inspect(Topic topic) {
        List<Sheet> sheets = new ArrayList<>();
        for (Partition partition : partitions()) {
            Guest guest = guests.of(partition);
            if (topic == Topic.IRQS) {
                sheets.add(
                        guest.gic.model.sheet(partition.spec().apparentCore()).within(partition.toString()));
            } else if (guest.rtos != null) {
                guest.rtos.inspect(topic).forEach(sheet -> sheets.add(sheet.within(partition.toString())));
            }
        }
        return sheets;
    }

    @Override
    public List<String> explainSleep() {
        List<String> lines = new ArrayList<>();
        for (Partition partition : partitions()) {
            lines.add(partition + ": " + partition.status());
            ArmPort rtos = guests.of(partition).rtos;
            if (rtos != null && partition.status() == Partition.Status.WAITING) {
                rtos.explainSleep().forEach(line -> lines.add("  " + line));
            }
        }
        return lines;
    }

    @Override
    public void exchange(State state) {
        port.exchange(state);
    }

    private Optional<ArmPort> heldKernel() {
        return Optional.ofNullable(port.held()).map(guest -> guest.rtos);
    }

    private List<Partition> partitions() {
        return guests.partitions.all().stream()
                .filter(partition -> partition.spec().core() == port.core.id())
                .toList();
    }
}
