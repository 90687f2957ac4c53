package hirtos.emu.arm.cpu;

import hirtos.emu.arm.decode.InstructionSet;
import hirtos.emu.arm.isa.WaitStates;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.time.Clock;
import java.util.ArrayList;
import java.util.List;

/** What a machine's cores have in common: decoded code, the system counter, events and the global monitor. */
public final class Cluster {
    final Machine machine;
    final Clock clock;
    final WaitStates waits;
    final InstructionSet instructions;
    final List<R52> cores = new ArrayList<>();

    private final SystemCounter counter;

    /** {@code tcms} are those of all the cores. The counter is saved with the machine. */
    public Cluster(Machine machine, Clock coreClock, Clock counterClock, List<Range> tcms) {
        this.machine = machine;
        this.clock = coreClock;
        this.waits = new WaitStates(
                tcms,
                machine.speeds(),
                (address, access) -> ((R52) machine.running()).choice().isCached(address, access));
        this.instructions = new InstructionSet(waits);
        this.counter = new SystemCounter(counterClock, machine.events());
        machine.include(counter);
    }

    public SystemCounter counter() {
        return counter;
    }
}
