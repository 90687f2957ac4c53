package hirtos.emu.arm.cpu;

import hirtos.emu.arm.isa.SystemActions;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.machine.RecordingHost;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.time.Clock;
import hirtos.emu.core.time.Time;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Cores with RAM and no devices. In place of a GIC, each has wires that a test drives, and its PPIs raise IRQ. */
public final class Rig extends RecordingHost {
    public static final Range RAM = Range.of(0, 1L << 31);

    /** RAM where the background map has Device memory, and a TCM there. */
    public static final Range HIGH_RAM = Range.of(0x8000_0000, 0x1_0000);

    public static final Range TCM = Range.of(0x8010_0000, 0x8000);
    public static final int VECTORS = 0x1000;
    public static final int HYP_VECTORS = 0x2000;
    public static final int CODE = 0x1_0000;
    public static final int DATA = 0x2_0000;
    public static final int CBAR = 0xAF00_0000;
    public static final int REGIONS = 24;

    /** The rate of both the cores and the system counter. */
    public static final Clock CLOCK = new Clock(100_000_000);

    public final Machine machine;
    public final Cluster cluster;
    public final List<Wires> wires = new ArrayList<>();

    /** Every core is reset, and about to run the image. */
    public Rig(Image image, int cores, EngineMode engine) {
        machine = new Machine(List.of(RAM, HIGH_RAM, TCM), image, new Options(cores, engine), this);
        cluster = new Cluster(machine, CLOCK, CLOCK, List.of(TCM));
        image.load(machine.ram());
        for (int id = 0; id < cores; id++) {
            wires.add(new Wires());
            R52 core = new R52(id, cluster, new CoreConfiguration(REGIONS, REGIONS, CBAR, List.of(TCM)), wires.get(id));
            machine.add(core);
            core.reset(image.entry().orElseThrow());
        }
    }

    /** Every core is about to run whatever is put at {@link #CODE}. */
    public Rig(int cores, EngineMode engine) {
        this(Image.parse("test.bin", new byte[4]).at(CODE), cores, engine);
    }

    public Rig() {
        this(1, EngineMode.EAGER_JIT);
    }

    public R52 core() {
        return core(0);
    }

    public R52 core(int id) {
        return (R52) machine.cores().get(id);
    }

    public void put(int address, int... words) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * words.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asIntBuffer().put(words);
        machine.ram().writeBytes(address, bytes.array());
    }

    /** Gives EL1 and EL2 vector tables of NOPs, so that exceptions are taken. */
    public Rig withVectors() {
        for (int offset = 0; offset < 32; offset += 4) {
            put(VECTORS + offset, 0xE320_F000);
            put(HYP_VECTORS + offset, 0xE320_F000);
        }
        for (int id = 0; id < wires.size(); id++) {
            core(id).system().write(SysReg.VBAR, VECTORS);
            core(id).system().write(SysReg.HVBAR, HYP_VECTORS);
        }
        return this;
    }

    /** Runs for at most a simulated second. */
    public Outcome run() {
        machine.limit(Time.SECOND);
        return machine.run(Time.NEVER);
    }

    /** Runs until core 0 is a cycle further on: an instruction, a pair issued together, or an exception's entry. */
    public Outcome step() {
        return machine.run(CLOCK.timeOf(core().cycles + 1));
    }

    /**
     * Puts {@code words} at {@link #CODE}, and runs core 0 from there, in its present state, until it leaves them or
     * sleeps. After an exception, it is at the vector.
     */
    public Outcome execute(int... words) {
        R52 core = core();
        put(CODE, words);
        put(CODE + 4 * words.length, core.isThumb() ? 0xE7FE : 0xEAFF_FFFE);
        core.pc = CODE | (core.pc & 1);
        Outcome outcome;
        do {
            outcome = step();
        } while (outcome instanceof Outcome.Paused
                && !core.isAsleep()
                && Range.of(CODE, 4L * words.length).contains(core.address(), 1));
        return outcome;
    }

    /** An interrupt controller with no registers. */
    public static final class Wires implements InterruptController {
        /** The PPIs that are asserted, by INTID. */
        public int asserted;

        private int driven;
        private Runnable listener = () -> {};

        public void drive(int signals) {
            driven = signals;
            listener.run();
        }

        @Override
        public int signals() {
            return driven | (asserted == 0 ? 0 : IRQ);
        }

        @Override
        public void onSignalChange(Runnable action) {
            listener = action;
        }

        @Override
        public InterruptLine privateLine(int intid) {
            return level -> {
                asserted = level ? asserted | 1 << intid : asserted & ~(1 << intid);
                listener.run();
            };
        }

        @Override
        public long read(SystemActions.SystemRegister register, Origin origin) {
            return UNDEFINED;
        }

        @Override
        public long write(SystemActions.SystemRegister register, Origin origin, long value) {
            return UNDEFINED;
        }
    }
}
