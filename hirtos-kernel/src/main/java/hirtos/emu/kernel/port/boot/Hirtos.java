package hirtos.emu.kernel.port.boot;

import hirtos.emu.arm.cpu.R52;
import hirtos.emu.arm.gic.Gic;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Range;
import hirtos.emu.kernel.port.CorePort;
import hirtos.emu.kernel.port.arm.ArmPort;
import hirtos.emu.kernel.port.riscv.RiscvPort;
import hirtos.emu.riscv.Hart;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Puts the kernel under an image that was built with the SDK. */
public final class Hirtos {
    /** The board and the number of cores that an image was built for. */
    public record Description(String board, int cores) {}

    private Hirtos() {}

    /**
     * Empty for an image that runs bare.
     *
     * @throws BadInputException if the image's note is damaged, or is from a later release
     */
    public static Optional<Description> describe(Image image) {
        Note note = Note.of(image);
        return note == null ? Optional.empty() : Optional.of(new Description(note.board(), note.cores()));
    }

    /** Throws {@link BadInputException} if the image's note is bad, or does not fit a partition's board and memory. */
    public static void requireFit(Image image, String board, List<Range> memory) {
        Note note = Note.of(image);
        if (note != null) {
            note.requireFit(board, memory);
        }
    }

    /**
     * A kernel for one partition, or null for an image that runs bare. The hypervisor offers it the partition's
     * exceptions, and saves it. {@code core} must hold the state that the partition starts from.
     *
     * @param gic the partition's own, in which it is core {@code gicCore}
     */
    public static @Nullable ArmPort forPartition(
            Machine machine, R52 core, Image image, Gic gic, int gicCore, boolean readsInput, boolean checked) {
        Note note = Note.of(image);
        if (note == null) {
            return null;
        }
        List<CorePort> ports = new ArrayList<>();
        CorePort.Setting setting = new CorePort.Setting(
                machine, core, image, note.configuration(), note.layouts().get(0), checked, ports);
        ArmPort port = ArmPort.forPartition(note.board(), setting, gic, gicCore, readsInput);
        ports.add(port);
        return port;
    }

    /**
     * Gives each core of a freshly booted machine a kernel of its own. An image without the note is left to run bare.
     *
     * @param checked whether to evaluate the kernel's safety properties after each of its operations
     * @throws BadInputException if the note is bad, or does not fit the machine
     */
    public static void install(Machine machine, Image image, boolean checked) {
        Note note = Note.of(image);
        if (note == null) {
            return;
        }
        note.requireFit(machine);
        List<CorePort> ports = new ArrayList<>();
        for (Cpu core : machine.cores()) {
            CorePort.Setting setting = new CorePort.Setting(
                    machine, core, image, note.configuration(), note.layouts().get(ports.size()), checked, ports);

            CorePort port = core instanceof Hart
                    ? RiscvPort.forBoard(note.board(), setting)
                    : ArmPort.forBoard(note.board(), setting);
            if (port == null) {
                throw note.wrongBoard();
            }
            ports.add(port);
            machine.supervise(core, port);
        }
    }
}
