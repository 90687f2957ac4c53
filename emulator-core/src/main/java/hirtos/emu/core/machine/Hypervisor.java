package hirtos.emu.core.machine;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.device.Device;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.Stateful;
import java.util.List;

/**
 * A kernel that runs several guests in one machine. What would otherwise be the whole machine's, such as an exit, a
 * fault or a byte of output, is then the business of the guest that a core holds.
 */
public interface Hypervisor extends Stateful {
    /** The guests' names. Output is numbered by place in this list. */
    List<String> guests();

    /** The place of the guest that {@code core} holds, or last held. */
    int guestOn(Cpu core);

    Image imageOf(int guest);

    Cpu coreOf(int guest);

    /** The longest that a guest keeps its core while another is waiting for it. */
    long slice();

    /** Whether the guest's registers are in its core. */
    boolean isLoaded(int guest);

    /** Puts those of a guest that is not loaded there, to be looked at. The machine must be restored before it runs. */
    void show(int guest);

    /** Whether the guest on {@code core} may make this access to all of {@code range}. */
    boolean permits(Cpu core, Range range, Access access);

    /** Whether an event that {@code sender} signals to all cores reaches the guest on {@code receiver}. */
    boolean passesEvent(Cpu sender, Cpu receiver);

    /** If this call must wait, takes the core from its guest, which makes the call again when it next runs. */
    boolean defersSemihosting(Cpu core, int operation, int argument);

    int semihost(Cpu core, int operation, int argument);

    void exit(Cpu core, int status);

    void fault(Outcome.Faulted fault);

    /** The guest on {@code core} has asked for a reset. */
    void reset(Cpu core);

    /** A device that nobody is talking to, such as a watchdog, has asked for a reset. */
    void reset(Device device);

    /** The first status other than 0 that a guest has ended with, or else 0. */
    int status();
}
