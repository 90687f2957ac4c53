package hirtos.emu.arm.cpu;

import hirtos.emu.arm.decode.InstructionSet;
import hirtos.emu.arm.isa.Insn;
import hirtos.emu.arm.isa.Slots;
import hirtos.emu.core.Hex;
import hirtos.emu.core.memory.Access;

/** Exceptions in words. */
final class TrapText {
    private TrapText() {}

    /** The core must still be as it was when it met {@code trap}. */
    static String describe(R52 core, Trap trap) {
        String address = Hex.word(trap.address());
        return switch (trap.kind()) {
            case UNDEFINED, HYP_TRAP -> instruction(core, trap);
            case SUPERVISOR_CALL -> "supervisor call " + Hex.of(trap.immediate());
            case HYPERVISOR_CALL -> "hypervisor call " + Hex.of(trap.immediate());
            case BREAKPOINT -> "breakpoint";
            case PREFETCH_ABORT -> "prefetch abort: fetch from " + address + " (" + reason(core, trap) + ")";
            case DATA_ABORT ->
                "data abort: " + (trap.isWrite() ? "write to " : "read from ") + address + " (" + reason(core, trap)
                        + ")";
            case IRQ -> "IRQ";
            case FIQ -> "FIQ";
            case VIRTUAL_ABORT -> "virtual abort";
            case VIRTUAL_IRQ -> "virtual IRQ";
            case VIRTUAL_FIQ -> "virtual FIQ";
        };
    }

    private static String instruction(R52 core, Trap trap) {
        String word = Hex.word(
                InstructionSet.fetch(core.machine().ram()::halfword, core.pc).word());
        if (trap.exceptionClass() == Syndrome.ILLEGAL_STATE) {
            return "illegal execution state, after an exception return or a change of mode that is not allowed";
        } else if (trap.exceptionClass() != Syndrome.UNKNOWN) {
            return "instruction " + word + " trapped to Hyp mode (HSR " + Hex.word(trap.syndrome()) + ")";
        }
        Insn insn = core.examine();
        String why = "";
        if (insn.standing() == Insn.Standing.REFUSED) {
            why = " (its encoding is UNPREDICTABLE)";
        } else if (insn.text().orElse("").startsWith("v") && core.slots[Slots.SIMD_OFF.index()] != 0) {
            why = " (floating point or SIMD is off: see CPACR and FPEXC)";
        }
        return "undefined instruction " + word + " at EL" + core.level() + why;
    }

    private static String reason(R52 core, Trap trap) {
        Access data = trap.isWrite() ? Access.WRITE : Access.READ;
        Access access = trap.kind() == Trap.Kind.PREFETCH_ABORT ? Access.FETCH : data;
        return switch (trap.faultStatus()) {
            case Syndrome.ALIGNMENT_FAULT -> "it is misaligned";
            case Syndrome.EXTERNAL_ABORT ->
                core.machine().bus().mappingAt(trap.address()) == null
                        ? "nothing is mapped there"
                        : "the device there does not take such an access";
            default -> core.protection().explain(trap.address(), access, core.accessLevel());
        };
    }
}
