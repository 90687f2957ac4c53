package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.device.Warnings;
import hirtos.emu.core.time.EventQueue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** What every block of one chip is made with: time, warnings, and the table of registers. */
public final class Wiring {
    /** A line of {@code registers.txt}. */
    record Declaration(int offset, String name, int resetValue, int writable) {}

    final Warnings warnings;
    final EventQueue events;

    private final Map<String, List<Declaration>> blocks = new HashMap<>();

    public Wiring(Warnings warnings, EventQueue events) {
        this.warnings = warnings;
        this.events = events;
        List<Declaration> block = new ArrayList<>();
        for (String[] words : TextTable.read(Wiring.class, "registers.txt")) {
            if (words.length == 1) {
                block = new ArrayList<>();
                blocks.put(words[0].substring(1, words[0].length() - 1), block);
            } else {
                block.add(new Declaration(hex(words[0]), words[1], hex(words[2]), hex(words[3])));
            }
        }
    }

    List<Declaration> registersOf(String kind) {
        return Objects.requireNonNull(blocks.get(kind), kind);
    }

    private static int hex(String digits) {
        return Integer.parseUnsignedInt(digits, 16);
    }
}
