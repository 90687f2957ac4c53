package hirtos.emu.arm.conformance;

import hirtos.emu.arm.cpu.Cluster;
import hirtos.emu.arm.cpu.CoreConfiguration;
import hirtos.emu.arm.cpu.Mode;
import hirtos.emu.arm.cpu.R52;
import hirtos.emu.arm.cpu.Rig;
import hirtos.emu.arm.cpu.Syndrome;
import hirtos.emu.arm.cpu.SysReg;
import hirtos.emu.arm.cpu.Trap;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.engine.Engine;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.RecordingHost;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.memory.Range;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Runs trials on our core. */
final class Subject {
    private final byte[] pristine;
    private final Ram ram;
    private final R52 core;
    private final Engine engine;
    private Trial.Ending ending = Trial.Ending.COMPLETED;

    Subject(byte[] memory) {
        this(memory, EngineMode.INTERPRETER);
    }

    Subject(byte[] memory, EngineMode mode) {
        pristine = memory.clone();
        Image image = Image.parse("memory.bin", new byte[4]).at(Trial.BASE);
        Machine machine = new Machine(
                List.of(Range.of(Trial.BASE, Trial.SIZE)),
                image,
                new Options(1, EngineMode.INTERPRETER),
                new RecordingHost());
        Cluster cluster = new Cluster(machine, Rig.CLOCK, Rig.CLOCK, List.of());
        core = new R52(
                0, cluster, new CoreConfiguration(Rig.REGIONS, Rig.REGIONS, Rig.CBAR, List.of()), new Rig.Wires());
        machine.add(core);
        core.reset(Trial.BASE);
        core.system().write(SysReg.CPACR, 0xF << 20);
        core.system().write(SysReg.FPEXC, 1 << 30);
        core.system().write(SysReg.HCPTR, 0);
        core.intercept(this::trapped);
        ram = machine.ram();
        ram.writeBytes(Trial.BASE, memory);
        engine = new Engine(ram, mode);
    }

    private boolean trapped(Trap trap) {
        ending = switch (trap.kind()) {
            case UNDEFINED -> Trial.Ending.UNDEFINED;
            case SUPERVISOR_CALL -> Trial.Ending.SUPERVISOR_CALL;
            case BREAKPOINT -> Trial.Ending.BREAKPOINT;
            // The upper half of the background map is Device memory, where nothing misaligned reaches the bus.
            case DATA_ABORT ->
                trap.faultStatus() == Syndrome.ALIGNMENT_FAULT && trap.address() >= 0
                        ? Trial.Ending.ALIGNMENT_FAULT
                        : Trial.Ending.BUS_FAULT;
            default -> Trial.Ending.OTHER;
        };
        core.deadline = 0;
        return true;
    }

    Trial.Result run(Trial trial) {
        return run(List.of(trial), trial.code(), 1).get(0);
    }

    /** Runs one instruction from several states, and then a branch to itself. Translated code needs that much room. */
    List<Trial.Result> runOn(List<Trial> trials) {
        Specimen specimen = trials.get(0).specimen();
        long loop = specimen.isThumb() ? 0xE7FE_E7FE_E7FEL : 0xEAFF_FFFEL;
        return run(trials, Integer.toUnsignedLong(specimen.inMemory()) | (loop << (8 * specimen.length())), 100);
    }

    long translatedInstructions() {
        return engine.translatedInstructions();
    }

    private List<Trial.Result> run(List<Trial> trials, long code, int cycles) {
        int address = trials.get(0).registers()[Slots.PC];
        ByteBuffer expected = ByteBuffer.wrap(pristine).order(ByteOrder.LITTLE_ENDIAN);
        long covered = expected.getLong(address - Trial.BASE);
        put(expected, address, code);
        List<Trial.Result> results = new ArrayList<>();
        for (Trial trial : trials) {
            start(trial.registers());
            core.deadline = core.cycles + cycles;
            engine.run(core);
            int[] stores = trial.specimen().insn().usage().accesses == 0 ? new int[0] : undoStores(expected);
            results.add(new Trial.Result(ending, registers(), stores));
        }
        put(expected, address, covered);
        return results;
    }

    private void put(ByteBuffer expected, int address, long code) {
        int offset = address - Trial.BASE;
        expected.putLong(offset, code);
        ram.writeBytes(address, Arrays.copyOfRange(pristine, offset, offset + Long.BYTES));
    }

    /** As in the oracle, the registers of the other modes are zero. */
    private void start(int[] registers) {
        for (Mode mode : Mode.values()) {
            core.registers().setSpsr(mode, 0);
            for (int register = 8; register < Slots.PC; register++) {
                core.registers().set(mode, register, 0);
            }
        }
        core.pc = registers[Slots.PC];
        core.setCpsr(registers[Trial.CPSR]);
        core.registers().setSpsr(core.mode(), registers[Trial.SPSR]);
        core.clearExclusive();
        System.arraycopy(registers, 0, core.slots, 0, Slots.PC);
        System.arraycopy(registers, Trial.VECTORS, core.slots, Slots.VECTORS, Slots.VECTOR_WORDS);
        core.slots[Slots.FPSCR] = registers[Trial.FPSCR];
        ending = Trial.Ending.COMPLETED;
    }

    private int[] registers() {
        int[] registers = Arrays.copyOf(core.slots, Trial.REGISTERS);
        System.arraycopy(core.slots, Slots.VECTORS, registers, Trial.VECTORS, Slots.VECTOR_WORDS);
        registers[Slots.PC] = core.address();
        registers[Trial.CPSR] = core.cpsr();
        registers[Trial.SPSR] = core.mode().hasSpsr() ? core.savedStatus() : 0;
        registers[Trial.FPSCR] = core.slots[Slots.FPSCR];
        return registers;
    }

    private int[] undoStores(ByteBuffer expected) {
        byte[] now = ram.readBytes(Trial.BASE, Trial.SIZE);
        IntStream.Builder stores = IntStream.builder();
        for (int at = Arrays.mismatch(now, pristine); at >= 0; at = Arrays.mismatch(now, pristine)) {
            int word = at & ~3;
            stores.add(Trial.BASE + word).add(ram.readWord(Trial.BASE + word));
            expected.get(word, now, word, 4);
            ram.writeBytes(Trial.BASE + word, Arrays.copyOfRange(pristine, word, word + 4));
        }
        return stores.build().toArray();
    }
}
