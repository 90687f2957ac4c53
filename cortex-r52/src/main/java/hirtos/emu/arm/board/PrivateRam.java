package hirtos.emu.arm.board;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;

/**
 * A bank of RAM of which each of two cores has its own copy. The bank holds the copy of the core whose turn it is, so
 * that it is ordinary memory to the engines. The image is loaded into both copies.
 */
final class PrivateRam extends Device {
    private final Machine machine;
    private final int address;
    /** The other core's copy. Until a core writes to the bank there is only one, and turns cost nothing. */
    private final int[] other;

    private boolean split;
    private int owner;

    PrivateRam(Machine machine, Range bank) {
        super("core-ram", machine.warnings());
        this.machine = machine;
        address = (int) bank.start();
        other = new int[(int) bank.bytes() / 4];
        machine.ram().watch(bank, () -> split = true);
        machine.onTurn(this::follow);
    }

    private void follow() {
        int core = machine.running().id();
        if (split && core != owner) {
            swap();
        }
        owner = core;
    }

    /** Only words that differ are written, so code that both cores have stays translated. */
    private void swap() {
        IntBuffer present = contents();
        for (int i = 0; i < other.length; i++) {
            if (present.get(i) != other[i]) {
                machine.ram().writeWord(address + (4 * i), other[i]);
                other[i] = present.get(i);
            }
        }
    }

    private IntBuffer contents() {
        byte[] bytes = machine.ram().readBytes(address, 4 * other.length);
        return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
    }

    /** The image has just been loaded into the bank. */
    @Override
    public void reset() {
        if (split) {
            swap();
            machine.image().load(machine.ram());
            swap();
        } else {
            contents().get(other);
        }
    }

    @Override
    public void exchange(State state) {
        state.each(other);
        split = state.of(split);
        owner = state.of(owner);
    }
}
