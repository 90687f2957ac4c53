package hirtos.emu.core.cpu;

import hirtos.emu.core.state.Inspectable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** What a debugger needs to know of a processor. A general register's DWARF number is also its slot. */
public interface DebugView extends Inspectable {
    List<NamedRegister> registers();

    /** The fields of a status register as it is now, in words. Empty for any other register. */
    default String fields(String register) {
        return "";
    }

    /** The registers as they are now. */
    RegisterSet capture();

    int stackPointer();

    /** Where a call leaves its return address. */
    int returnRegister();

    /**
     * The register in which a function's result of this many bytes begins. Empty if it goes through memory.
     *
     * @param floats how many floating-point numbers of one size it consists of; 0 if it holds anything else, or if the
     *     program passes them as integers
     */
    OptionalInt resultRegister(int bytes, boolean aggregate, int floats);

    /** Whether the calling convention has a function give this word back unchanged. */
    boolean isPreserved(int word);

    /** Which word of a {@link RegisterSet} has word {@code index} of a value that starts in register {@code number}. */
    default int word(int number, int index) {
        return number + index;
    }

    default int wordsIn(int number) {
        return 1;
    }

    /** Where the thread-local variables of the code that has these registers begin, if a register says. */
    default OptionalInt threadStorage(RegisterSet registers) {
        return OptionalInt.empty();
    }

    /** Where the firmware's handler for the exception in progress may have begun. Empty when there is none. */
    List<Integer> activeVectors();

    /** The registers of the interrupted code, given those with which the handler at {@code vector} began. */
    Optional<RegisterSet> interrupted(int vector, RegisterSet onEntry);

    default Optional<NamedRegister> named(String name) {
        return registers().stream()
                .filter(register -> register.names().contains(name))
                .findFirst();
    }

    default Optional<NamedRegister> numbered(int dwarf) {
        return registers().stream()
                .filter(register -> register.dwarf() == dwarf)
                .findFirst();
    }
}
