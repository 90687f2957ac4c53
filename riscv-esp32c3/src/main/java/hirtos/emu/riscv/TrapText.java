package hirtos.emu.riscv;

import hirtos.emu.core.Hex;
import hirtos.emu.core.memory.Bus;
import org.jspecify.annotations.Nullable;

/** Puts a trap into words for the user. */
final class TrapText {
    private static final String LACKING = ", which this hart lacks: build with -march=rv32imc -mabi=ilp32";

    private TrapText() {}

    static String describe(Cause cause, int value, Bus bus) {
        return switch (cause) {
            case FETCH_FAULT -> "instruction access fault at " + address(value, bus);
            case LOAD_FAULT -> "load access fault at " + address(value, bus);
            case STORE_FAULT -> "store access fault at " + address(value, bus);
            case ILLEGAL_INSTRUCTION -> "illegal instruction " + Hex.word(value) + whyIllegal(value);
            case BREAKPOINT -> "breakpoint (ebreak)";
            case USER_ECALL -> "environment call (ecall) from user mode";
            case MACHINE_ECALL -> "environment call (ecall) from machine mode";
            case SOFTWARE_INTERRUPT -> "software interrupt";
            case TIMER_INTERRUPT -> "timer interrupt";
            case EXTERNAL_INTERRUPT -> "external interrupt";
            case CONTROLLER_INTERRUPT -> "interrupt " + value;
        };
    }

    private static String address(int address, Bus bus) {
        Bus.Mapping mapping = bus.mappingAt(address);
        String what = mapping != null
                ? "in " + mapping.peripheral().name()
                : bus.ram().contains(address, 1) ? "RAM that the PMP closes" : "nothing is mapped there";
        return Hex.word(address) + " (" + what + ")";
    }

    /** Says so if the instruction belongs to an extension that compilers use unless they are told not to. */
    static @Nullable String missingExtension(int word) {
        int opcode = word & 0x7F;
        boolean floatingPoint = Rv32Decoder.lengthOf(word) == 2
                ? (word & 1) == 0 && (word & 0x2000) != 0
                : opcode == 0x07
                        || opcode == 0x27
                        || opcode == 0x53
                        || (opcode & 0x73) == 0x43
                        || accessesFloatingPointCsr(word);
        if (floatingPoint) {
            return "floating point" + LACKING;
        }
        return opcode == 0x2F ? "an atomic" + LACKING : null;
    }

    /** They are {@code fflags}, {@code frm} and {@code fcsr}. Start-up code for a hard-float ABI comes to one first. */
    private static boolean accessesFloatingPointCsr(int word) {
        return (word & 0x7F) == 0x73 && (word & 0x3000) != 0 && word >>> 20 >= 1 && word >>> 20 <= 3;
    }

    private static String whyIllegal(int word) {
        String missing = missingExtension(word);
        if (missing != null) {
            return " (" + missing + ")";
        }
        if ((word & 0x7F) != 0x73) {
            return "";
        }
        if ((word & 0x3000) == 0) {
            return " (a privileged instruction that this hart or mode lacks)";
        }
        int csr = word >>> 20;
        return " (CSR " + Csr.nameOf(csr) + (Csr.at(csr) == null ? " does not exist" : " is closed to this access")
                + ")";
    }
}
