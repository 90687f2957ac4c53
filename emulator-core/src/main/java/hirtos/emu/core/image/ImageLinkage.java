package hirtos.emu.core.image;

import hirtos.emu.core.debuginfo.Linkage;
import hirtos.emu.core.memory.Range;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Tells the reader of debugging information what the symbol and section tables know. */
record ImageLinkage(Symbols symbols, @Nullable Elf elf) implements Linkage {
    @Override
    public OptionalInt addressOf(String name) {
        return symbols.addressOf(name);
    }

    @Override
    public boolean couldEndCodeFromZero(long end) {
        return symbols.couldEndCodeFromZero(end);
    }

    /** In a list of ranges, where 0 would end the list, a linker writes 1. */
    @Override
    public boolean kept(Range code) {
        return !code.isEmpty()
                && (code.start() > 1
                        || symbols.functionAt(0)
                                .filter(first -> first.size() == code.end())
                                .isPresent());
    }

    @Override
    public int startOf(String section) {
        return elf == null ? 0 : elf.startOf(section);
    }
}
