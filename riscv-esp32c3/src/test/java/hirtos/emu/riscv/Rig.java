package hirtos.emu.riscv;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.machine.RecordingHost;
import hirtos.emu.core.time.Time;
import hirtos.emu.riscv.virt.VirtBoard;

/** A program on rv32-virt, with what it printed and was warned of. */
public final class Rig extends RecordingHost {
    public static final int RAM = 0x8000_0000;
    public static final int DATA = 0x8001_0000;
    public static final int FINISHER = 0x0010_0000;
    public static final int MSIP = 0x0200_0000;
    public static final int MTIMECMP = 0x0200_4000;
    public static final int MTIME = 0x0200_BFF8;
    public static final int UART = 0x1000_0000;

    public final Machine machine;

    public Rig(Asm program, int cores, EngineMode engine) {
        machine = new VirtBoard().boot(Image.parse("test.bin", program.bytes()), new Options(cores, engine), this);
    }

    public Rig(Asm program) {
        this(program, 1, EngineMode.EAGER_JIT);
    }

    /** Runs for at most a simulated second. */
    public Outcome run() {
        machine.limit(Time.SECOND);
        return machine.run(Time.NEVER);
    }

    /** Runs a program that ends asleep in a wfi, and gives its hart. */
    public static Hart finish(Asm program) {
        Rig rig = new Rig(program.raw(Asm.WFI));
        assertThat(rig.run()).isInstanceOf(Outcome.Asleep.class);
        return rig.hart(0);
    }

    public Hart hart(int id) {
        return (Hart) machine.cores().get(id);
    }
}
