package hirtos.emu.riscv.virt;

import hirtos.emu.core.Hex;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.memory.Range;
import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import hirtos.emu.core.time.EventQueue;
import hirtos.emu.core.time.Time;
import java.util.OptionalInt;

/**
 * Spike's {@code tohost} and {@code fromhost}: exit, console output, and the {@code write} and {@code exit} system
 * calls. A command is 64 bits: a device, a request and a payload.
 */
final class HostTargetInterface implements Stateful {
    private static final int CONSOLE_WRITE = 0x0101;
    private static final int SYS_WRITE = 64;
    private static final int SYS_EXIT = 93;
    private static final int BAD_ADDRESS = -14;
    private static final int NO_SUCH_CALL = -38;

    /** A 32-bit guest writes a command in two halves, or only the low one: this is how long we wait for the other. */
    private static final long SECOND_HALF = Time.MICROSECOND;

    private final Machine machine;
    private final Ram ram;
    private final int toHost;
    private final OptionalInt fromHost;
    private final EventQueue.Event overdue;
    private boolean lowWritten;

    HostTargetInterface(Machine machine, int toHost, OptionalInt fromHost) {
        this.machine = machine;
        this.ram = machine.ram();
        this.toHost = toHost;
        this.fromHost = fromHost;
        this.overdue = machine.events().event(this::serve);
        ram.watch(Range.of(toHost, 4), this::afterLowHalf);
        ram.watch(Range.of(toHost + 4, 4), this::afterHighHalf);
    }

    private void afterLowHalf() {
        if (ram.readWord(toHost + 4) != 0 || lowWritten) {
            serve();
        } else {
            lowWritten = true;
            overdue.at(machine.now() + SECOND_HALF);
        }
    }

    private void afterHighHalf() {
        if (lowWritten) {
            serve();
        }
    }

    private void serve() {
        int payload = ram.readWord(toHost);
        int high = ram.readWord(toHost + 4);
        lowWritten = false;
        overdue.cancel();
        ram.clear(toHost, 8);
        if (high >>> 16 == CONSOLE_WRITE) {
            machine.output(payload & 0xFF);
        } else if (high >>> 16 != 0) {
            machine.warnings().once("tohost: device and request " + Hex.of(high >>> 16) + " are not modelled");
        } else if ((payload & 1) != 0) {
            machine.exit(payload >>> 1);
        } else if (payload != 0) {
            systemCall(payload);
        }
    }

    /** The block holds the call's number and arguments as 64-bit words, and its first word takes the result. */
    private void systemCall(int block) {
        if (!ram.contains(block, 32)) {
            machine.warnings().once("tohost: the system call at " + Hex.word(block) + " is not in RAM");
            return;
        }
        int result = perform(
                ram.readWord(block), ram.readWord(block + 8), ram.readWord(block + 16), ram.readWord(block + 24));
        ram.writeWord(block, result);
        ram.writeWord(block + 4, result >> 31);
        fromHost.ifPresent(address -> ram.writeWord(address, 1));
    }

    private int perform(int call, int first, int buffer, int length) {
        if (call == SYS_EXIT) {
            machine.exit(first);
            return 0;
        }
        if (call != SYS_WRITE || (first != 1 && first != 2)) {
            machine.warnings().once("tohost: system call " + call + " is not modelled, or not for that file");
            return NO_SUCH_CALL;
        }
        if (!ram.contains(buffer, length)) {
            return BAD_ADDRESS;
        }
        for (int i = 0; i < length; i++) {
            machine.output(ram.read(buffer + i, 1));
        }
        return length;
    }

    @Override
    public void exchange(State state) {
        lowWritten = state.of(lowWritten);
    }
}
