package hirtos.emu.core.debuginfo;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/** What DWARF's expressions may ask of a stopped function. Reading changes nothing. */
public interface FrameState {
    /** The instruction that the function has reached, which in a caller is the call. */
    int address();

    /** Word {@code index} of a value that starts in the register with this DWARF number, if it is known. */
    OptionalInt register(int number, int index);

    /** Empty if those bytes cannot be read. */
    Optional<byte[]> read(int address, int length);

    /** The canonical frame address: the stack pointer at the call. */
    default OptionalInt frameAddress() {
        return OptionalInt.empty();
    }

    /** What a register held when the function was entered. */
    default OptionalLong entryValue(int number) {
        return OptionalLong.empty();
    }

    /** Where the thread's own variables begin. */
    default OptionalInt threadStorage() {
        return OptionalInt.empty();
    }
}
