package hirtos.emu.core.cpu;

import hirtos.emu.core.ir.Instruction;
import hirtos.emu.core.ir.Stmt;
import hirtos.emu.core.memory.Access;

/** Hears what the cores do, and changes nothing. */
public interface Observer {
    /**
     * Whether it needs {@link #before}, {@link #after} and {@link #jumped}. While any observer does, nothing runs
     * translated. It is asked when the observer is added.
     */
    default boolean seesInstructions() {
        return true;
    }

    /** Whether it needs every trap just now. While any observer does, a kernel serves each of its idle ticks. */
    default boolean seesTraps() {
        return true;
    }

    /** The instruction at {@link Cpu#pc} is about to run. */
    default void before(Cpu cpu, Instruction instruction) {}

    /** The instruction that was at {@code pc} is over: it has retired, or else it trapped. */
    default void after(Cpu cpu, int pc, Instruction instruction, boolean retired) {}

    /** Follows {@link #after} for a jump that was taken. Its target is {@link Cpu#pc}. */
    default void jumped(Cpu cpu, int from, Stmt.Jump.Kind kind) {}

    /** A trap is about to be taken, by a kernel of ours or by the firmware. Nothing has changed yet. */
    default void trapping(Cpu cpu, TrapNote trap) {}

    /** A trap has been taken: the core is at the firmware's handler, or wherever a kernel of ours sent it. */
    default void trapped(Cpu cpu) {}

    /**
     * The instruction at {@link Cpu#pc} has read or written {@code value}. This is heard for every access to a device
     * or to guarded RAM, and for some others.
     */
    default void accessed(Cpu cpu, int address, int size, int value, Access access) {}
}
