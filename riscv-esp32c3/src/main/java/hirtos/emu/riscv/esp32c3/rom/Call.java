package hirtos.emu.riscv.esp32c3.rom;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.riscv.Hart;

/** One call of a ROM function: its arguments and result by the ilp32 convention, and memory as the hart may use it. */
final class Call {
    static final int RA = 1;
    static final int SP = 2;
    static final int A0 = 10;

    private static final int ARGUMENT_REGISTERS = 8;

    /** An access has trapped, and the function goes no further. */
    static final class Trapped extends RuntimeException {
        private static final long serialVersionUID = 1;

        Trapped() {
            super(null, null, false, false);
        }
    }

    /** The run cannot go on. The message follows the function's name. */
    static final class Stopped extends RuntimeException {
        private static final long serialVersionUID = 1;

        Stopped(String cause) {
            super(cause, null, false, false);
        }
    }

    final Hart hart;

    /** Where the hart goes afterwards. */
    int next;

    private final Ram ram;

    Call(Hart hart, Ram ram) {
        this.ram = ram;
        this.hart = hart;
        this.next = hart.x(RA);
    }

    int arg(int index) {
        return index < ARGUMENT_REGISTERS ? hart.x(A0 + index) : word(hart.x(SP) + (4 * (index - ARGUMENT_REGISTERS)));
    }

    /** The 64-bit argument that starts at {@code index}. */
    long wide(int index) {
        return Integer.toUnsignedLong(arg(index)) | ((long) arg(index + 1) << 32);
    }

    long unsigned(int index) {
        return Integer.toUnsignedLong(arg(index));
    }

    float single(int index) {
        return Float.intBitsToFloat(arg(index));
    }

    double real(int index) {
        return Double.longBitsToDouble(wide(index));
    }

    void setWide(int index, long value) {
        hart.setX(A0 + index, (int) value);
        hart.setX(A0 + index + 1, (int) (value >> 32));
    }

    /** Each access costs a cycle, besides any wait. */
    int load(int address, int size) {
        hart.charge(1);
        long value = hart.table.canRead(address, size)
                ? Integer.toUnsignedLong(ram.readCleared(address, size))
                : hart.load(address, size);
        if (value == Cpu.TRAPPED) {
            throw new Trapped();
        }
        return (int) value;
    }

    void store(int address, int size, int value) {
        hart.charge(1);
        if (hart.table.canWrite(address, size)) {
            ram.writeCleared(address, size, value);
        } else if (!hart.store(address, size, value)) {
            throw new Trapped();
        }
    }

    int at(int address) {
        return load(address, 1);
    }

    void put(int address, int value) {
        store(address, 1, value);
    }

    int word(int address) {
        return load(address, 4);
    }

    void setWord(int address, int value) {
        store(address, 4, value);
    }

    long longAt(int address) {
        return Integer.toUnsignedLong(word(address)) | ((long) word(address + 4) << 32);
    }

    void setLong(int address, long value) {
        setWord(address, (int) value);
        setWord(address + 4, (int) (value >> 32));
    }

    /** Replaces some bits of a word, and gives what it held. */
    int modify(int address, int bits, int value) {
        int old = word(address);
        setWord(address, (old & ~bits) | (value & bits));
        return old;
    }

    /** The length of a string, or {@code limit} (unsigned) if that is less. */
    int length(int string, int limit) {
        int length = 0;
        while (length != limit && at(string + length) != 0) {
            length++;
        }
        return length;
    }

    String text(int string, int limit) {
        StringBuilder text = new StringBuilder();
        for (int i = 0, length = length(string, limit); i < length; i++) {
            text.append((char) at(string + i));
        }
        return text.toString();
    }
}
