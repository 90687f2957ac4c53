package hirtos.emu.arm.isa;

import hirtos.emu.core.decode.Encoding;
import java.util.function.Consumer;

/**
 * One encoding of one instruction. In its bits, {@code o} should be one and {@code z} should be zero, and neither is
 * checked. {@link Syntax} describes the assembly text.
 */
public record Row(Row.Set set, Encoding encoding, String syntax, Cost cost, Consumer<Insn> meaning) {
    /** Floating-point, SIMD and coprocessor instructions have only their A32 rows, which T32 words are mapped to. */
    public enum Set {
        A32,
        T32,
        T16
    }
}
