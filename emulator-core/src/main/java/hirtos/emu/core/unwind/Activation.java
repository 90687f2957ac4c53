package hirtos.emu.core.unwind;

import hirtos.emu.core.cpu.DebugView;
import hirtos.emu.core.cpu.RegisterSet;
import hirtos.emu.core.debuginfo.FrameState;
import hirtos.emu.core.memory.GuestMemory;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.IntFunction;

/** A call of a real function that has not returned, with what is known of its registers. */
public final class Activation implements FrameState {
    /** Why the function is not running. */
    public enum Kind {
        /** It is the innermost. */
        STOPPED,
        CALLING,
        /** It jumped to its callee, and has no registers or stack of its own left. */
        TAIL_CALLING,
        INTERRUPTED
    }

    private final Kind kind;
    private final RegisterSet registers;
    private final int address;
    private final DebugView view;
    private final GuestMemory memory;
    private OptionalInt frameAddress = OptionalInt.empty();
    private IntFunction<OptionalLong> entryValues = number -> OptionalLong.empty();

    Activation(Kind kind, RegisterSet registers, int address, DebugView view, GuestMemory memory) {
        this.kind = kind;
        this.registers = registers;
        this.address = address;
        this.view = view;
        this.memory = memory;
    }

    public Kind kind() {
        return kind;
    }

    /** In a caller, the program counter is the return address. */
    public RegisterSet registers() {
        return registers;
    }

    @Override
    public int address() {
        return address;
    }

    @Override
    public OptionalInt register(int number, int index) {
        return registers.get(view.word(number, index));
    }

    @Override
    public Optional<byte[]> read(int from, int length) {
        return memory.contains(from, length) ? Optional.of(memory.readBytes(from, length)) : Optional.empty();
    }

    @Override
    public OptionalInt frameAddress() {
        return frameAddress;
    }

    @Override
    public OptionalLong entryValue(int number) {
        return entryValues.apply(number);
    }

    @Override
    public OptionalInt threadStorage() {
        return view.threadStorage(registers);
    }

    void setFrameAddress(OptionalInt value) {
        frameAddress = value;
    }

    void setEntryValues(IntFunction<OptionalLong> values) {
        entryValues = values;
    }
}
