package hirtos.emu.arm.conformance;

import hirtos.emu.arm.isa.Flags;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.engine.Engine;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.memory.Range;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Runs trials on our interpreter. */
final class Subject {
    private final byte[] pristine;
    private final Ram ram = new Ram(List.of(Range.of(Trial.BASE, Trial.SIZE)));
    private final BareCore core = new BareCore(new Bus(ram));
    private final Engine engine = new Engine(ram, EngineMode.INTERPRETER);

    Subject(byte[] memory) {
        pristine = memory.clone();
        ram.writeBytes(Trial.BASE, memory);
    }

    Trial.Result run(Trial trial) {
        int address = trial.registers()[Slots.PC];
        ByteBuffer expected = ByteBuffer.wrap(pristine).order(ByteOrder.LITTLE_ENDIAN);
        long covered = expected.getLong(address - Trial.BASE);
        put(expected, address, trial.code());
        start(trial);
        core.deadline = core.cycles + 1;
        engine.run(core);
        int[] stores = trial.specimen().insn().usage().accesses == 0 ? new int[0] : undoStores(expected);
        put(expected, address, covered);
        return new Trial.Result(core.ending, registers(trial), stores);
    }

    private void put(ByteBuffer expected, int address, long code) {
        int offset = address - Trial.BASE;
        expected.putLong(offset, code);
        ram.writeBytes(address, Arrays.copyOfRange(pristine, offset, offset + Long.BYTES));
    }

    private void start(Trial trial) {
        int[] registers = trial.registers();
        System.arraycopy(registers, 0, core.slots, 0, Slots.PC);
        System.arraycopy(registers, Trial.VECTORS, core.slots, Slots.VECTORS, Slots.VECTOR_WORDS);
        core.slots[Slots.FPSCR] = registers[Trial.FPSCR];
        Flags.setStatus(core.slots, registers[Trial.CPSR]);
        core.bigEndian = (registers[Trial.CPSR] & 1 << 9) != 0;
        core.pc = trial.specimen().pc();
        core.context = trial.specimen().it();
        core.ending = Trial.Ending.COMPLETED;
    }

    private int[] registers(Trial trial) {
        int[] registers = trial.registers().clone();
        System.arraycopy(core.slots, 0, registers, 0, Slots.PC);
        System.arraycopy(core.slots, Slots.VECTORS, registers, Trial.VECTORS, Slots.VECTOR_WORDS);
        registers[Slots.PC] = core.address();
        registers[Trial.FPSCR] = core.slots[Slots.FPSCR];
        registers[Trial.CPSR] = (registers[Trial.CPSR] & 0x3DF)
                | Flags.status(core.slots)
                | (core.pc & 1) << 5
                | (core.context & 3) << 25
                | (core.context >> 2) << 10;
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
