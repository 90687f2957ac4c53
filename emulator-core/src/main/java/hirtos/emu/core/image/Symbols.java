package hirtos.emu.core.image;

import hirtos.emu.core.memory.Range;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** An image's symbols, by name and by address. Lookups are for reports and prompts, so they simply scan. */
public final class Symbols {
    static final Symbols NONE = new Symbols(List.of(), List.of());

    private final List<Symbol> all;
    private final List<Range> code;

    /** {@code code} holds the sections of code: a label without a size reaches no further than its own. */
    Symbols(List<Symbol> all, List<Range> code) {
        this.all = all;
        this.code = code;
    }

    public List<Symbol> all() {
        return Collections.unmodifiableList(all);
    }

    /** The global of that name, or else the first local. */
    public Optional<Symbol> named(String name) {
        Symbol found = null;
        for (Symbol symbol : all) {
            if (symbol.name().equals(name) && (found == null || symbol.global())) {
                found = symbol;
            }
        }
        return Optional.ofNullable(found);
    }

    public OptionalInt addressOf(String name) {
        Optional<Symbol> symbol = named(name);
        return symbol.isPresent() ? OptionalInt.of(symbol.get().address()) : OptionalInt.empty();
    }

    /** The function that holds {@code address}, or else the last label of code before it. */
    public Optional<Symbol> functionAt(int address) {
        return holding(address, Symbol.Kind.CODE).or(() -> labelBefore(address));
    }

    /** The variable that holds {@code address}. */
    public Optional<Symbol> objectAt(int address) {
        return holding(address, Symbol.Kind.DATA);
    }

    /** Whether code runs from address 0 to {@code end}, which is not in the middle of a function. */
    boolean couldEndCodeFromZero(long end) {
        Range section = sectionAt(0);
        if (end <= 0 || end > section.end()) {
            return false;
        }
        Optional<Symbol> last = functionAt((int) end - 1);
        return end == section.end()
                || last.isEmpty()
                || last.get().size() == 0
                || last.get().address() + last.get().size() == (int) end;
    }

    private Range sectionAt(int address) {
        return code.stream().filter(r -> r.contains(address, 1)).findFirst().orElse(Range.EMPTY);
    }

    private Optional<Symbol> holding(int address, Symbol.Kind kind) {
        return all.stream()
                .filter(s -> s.kind() == kind && Integer.compareUnsigned(address - s.address(), s.size()) < 0)
                .min(Comparator.comparingLong((Symbol s) -> Integer.toUnsignedLong(s.size()))
                        .thenComparing(s -> !s.global()));
    }

    private Optional<Symbol> labelBefore(int address) {
        Range section = sectionAt(address);
        return all.stream()
                .filter(s -> s.kind() == Symbol.Kind.CODE && section.contains(s.address(), 1))
                .filter(s -> Integer.compareUnsigned(s.address(), address) <= 0)
                .min(Comparator.comparingInt((Symbol s) -> address - s.address())
                        .thenComparing(s -> !s.global()))
                .filter(s -> s.size() == 0);
    }
}
