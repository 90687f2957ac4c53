package hirtos.emu.core.engine;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.cpu.DebugView;
import hirtos.emu.core.ir.Decoder;
import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.memory.Access;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.time.Clock;
import java.util.List;

/** A processor whose program is IR, an instruction to a word. It skips an instruction that faults. */
final class Toy extends Cpu implements Decoder {
    static final Range CODE = Range.of(0x1000, 0x1000);
    static final Range DATA = Range.of(0x4000, 0x3C0);

    private final List<Instruction> program;
    private final Engine engine;

    Toy(List<Instruction> program, EngineMode mode) {
        super(0, new Clock(1_000_000), new Bus(new Ram(List.of(Range.of(0, 0x1_0000)))));
        this.program = program;
        this.engine = new Engine(bus.ram(), mode);
        reset(addressOf(0));
    }

    static int addressOf(int instruction) {
        return (int) CODE.start() + (4 * instruction);
    }

    void runFor(long more) {
        deadline = cycles + more;
        engine.run(this);
    }

    long translated() {
        return engine.translatedInstructions();
    }

    byte[] data() {
        return bus.ram().readBytes((int) DATA.start(), (int) DATA.bytes());
    }

    @Override
    public Instruction decode(Code code, int address, int shadow) {
        return program.get((address - addressOf(0)) / 4);
    }

    @Override
    public String disassemble(Code code, int address, int shadow) {
        return decode(code, address, shadow).toString();
    }

    @Override
    public int lastingBulkSlots() {
        return 4;
    }

    @Override
    public List<Integer> busiestSlots() {
        return List.of(0, 1, 2, 3, 4, 5, 6, 7, 8);
    }

    @Override
    public Decoder decoder() {
        return this;
    }

    @Override
    public DebugView debugView() {
        throw new UnsupportedOperationException();
    }

    @Override
    public void reset(int entry) {
        pc = entry;
    }

    @Override
    public boolean takeInterrupt() {
        return false;
    }

    @Override
    protected Range permitted(int address, Access access) {
        Range allowed = access == Access.FETCH ? CODE : DATA;
        return allowed.contains(address) ? allowed : Range.EMPTY;
    }

    @Override
    protected void accessFault(int address, Access access, boolean denied) {
        pc += 4;
        charge(1);
    }
}
