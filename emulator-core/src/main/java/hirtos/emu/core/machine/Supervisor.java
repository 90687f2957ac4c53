package hirtos.emu.core.machine;

import hirtos.emu.core.cpu.RegisterSet;
import hirtos.emu.core.state.Inspectable;
import hirtos.emu.core.state.Stateful;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A kernel that runs on a core as Java services. It is saved with the machine, and adds what it knows to reports. */
public interface Supervisor extends Stateful, Inspectable {
    /** The name of the thread that the core is running, if it is running one. */
    @Nullable
    String currentThread();

    /** Lines that say why the core has nothing to do: who waits for what. */
    List<String> explainSleep();

    /** The registers that a thread left when it stopped running. */
    default Optional<RegisterSet> registersOf(String thread) {
        return Optional.empty();
    }

    /** While the core runs a handler for this kernel: the registers of all that was interrupted, innermost first. */
    default List<RegisterSet> interrupted() {
        return List.of();
    }
}
