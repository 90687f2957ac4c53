package hirtos.emu.riscv;

import hirtos.emu.core.decode.Encoding;
import java.util.function.Consumer;

/** One line of the instruction table: how it is encoded, written and timed, and what it does. */
record Row(Layout layout, String syntax, Timing timing, Consumer<Semantics> meaning) {
    Encoding encoding() {
        return layout.encoding;
    }
}
