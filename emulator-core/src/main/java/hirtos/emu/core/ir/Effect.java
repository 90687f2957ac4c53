package hirtos.emu.core.ir;

import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.memory.Peripheral;
import java.util.List;
import java.util.function.Predicate;

/**
 * The part of an instruction that is plain Java: system registers, traps, sleeping. It always runs in the
 * interpreter, with the core's program counter and counters as they were before the instruction, and may change
 * anything. Interrupts are looked at after it.
 */
@FunctionalInterface
public interface Effect {
    /** Where the core goes afterwards. */
    enum Flow {
        /** The instruction goes on, and then the next one. */
        NEXT,
        /** The instruction is complete, and has set the program counter. */
        JUMPED,
        /** The instruction did not complete, and is neither counted nor charged. The program counter is set. */
        TRAPPED,
        /** A breakpoint keeps the instruction from starting. Nothing has changed. */
        HELD
    }

    /**
     * A read of a system register.
     *
     * @param isMonotonic whether it would now do nothing but set its results, each to a value that is as a {@linkplain
     *     Peripheral#isMonotonic monotonic} register's
     */
    record Reading(Effect effect, Predicate<Cpu> isMonotonic, List<Expr.Slot> results) implements Effect {
        @Override
        public Flow perform(Cpu cpu) {
            return effect.perform(cpu);
        }
    }

    Flow perform(Cpu cpu);
}
