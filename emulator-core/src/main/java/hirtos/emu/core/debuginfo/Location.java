package hirtos.emu.core.debuginfo;

import java.math.BigInteger;
import java.util.List;

/** Where a variable is at one moment (DWARF 5, 2.6). */
public sealed interface Location {
    Location NOWHERE = new OptimizedOut();

    /** At an address. */
    record InMemory(int address) implements Location {}

    /** In the register with this DWARF number, and in those after it if it is wider. */
    record InRegister(int number) implements Location {}

    /** It is stored nowhere, but its bits are known. */
    record Computed(BigInteger bits) implements Location {}

    /** The least significant piece comes first. */
    record Pieces(List<Piece> pieces) implements Location {}

    /** {@code bits} of the variable, which lie {@code offset} bits into their location. */
    record Piece(Location location, int bits, int offset) {}

    /** The compiler did not keep it, or kept it in a register that has since been reused. */
    record OptimizedOut() implements Location {}
}
