package hirtos.emu.core.debuginfo;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongPredicate;

/** The source line of each address, from the line tables of DWARF 2 to 5. What is damaged is left out. */
public final class LineTable {
    private static final long DWARF64 = 0xFFFF_FFFFL;

    private final List<Sequence> sequences = new ArrayList<>();

    /**
     * Reads the whole table.
     *
     * @param sections gives a section by its name
     * @param endsFirstCode whether the image has code at address 0, and a piece of it could end at the given address
     */
    public LineTable(Function<String, Optional<ByteBuffer>> sections, LongPredicate endsFirstCode) {
        Map<String, Optional<ByteBuffer>> fetched = new HashMap<>();
        Cursor section = new Cursor(sections.apply(".debug_line").orElse(ByteBuffer.allocate(0)));
        boolean inStep = true;
        while (inStep && section.hasMore()) {
            inStep = readUnit(section, name -> fetched.computeIfAbsent(name, sections));
        }
        dropDiscarded(endsFirstCode);
    }

    public Optional<SourceLine> lineAt(int address) {
        long wanted = Integer.toUnsignedLong(address);
        for (Sequence sequence : sequences) {
            if (sequence.holds(wanted)) {
                return sequence.lineAt(wanted);
            }
        }
        return Optional.empty();
    }

    /** Gives whether the next unit can be found, which it can as long as this one's length is sound. */
    private boolean readUnit(Cursor section, Function<String, Optional<ByteBuffer>> sections) {
        boolean inStep = false;
        try {
            long length = section.unsigned(4);
            Cursor unit = section.take(length == DWARF64 ? section.unsigned(8) : length);
            inStep = true;
            new LineProgram(unit, length == DWARF64 ? 8 : 4, sections).run(sequences);
            return true;
        } catch (DamagedException e) {
            return inStep;
        }
    }

    /**
     * The linker leaves the rows of the functions that it discards at address 0, where Arm firmware has real code too.
     * The real sequence, if there is one, is the longest that ends where code does and runs into no other.
     */
    private void dropDiscarded(LongPredicate endsFirstCode) {
        long next = sequences.stream()
                .mapToLong(Sequence::start)
                .filter(start -> start > 0)
                .min()
                .orElse(Long.MAX_VALUE);
        Optional<Sequence> real = sequences.stream()
                .filter(s -> s.start() == 0 && s.end() <= next && endsFirstCode.test(s.end()))
                .max(Comparator.comparingLong(Sequence::end));
        sequences.removeIf(sequence -> sequence.start() == 0);
        real.ifPresent(sequences::add);
    }
}
