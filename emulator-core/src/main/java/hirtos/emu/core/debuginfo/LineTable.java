package hirtos.emu.core.debuginfo;

import hirtos.emu.core.memory.Range;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Source lines and their code, from the line tables of DWARF 2 to 5. What is damaged is left out. */
public final class LineTable {
    private final List<Sequence> sequences = new ArrayList<>();
    private final Map<Long, FileTable> files = new HashMap<>();

    /** {@code folders} says where the compiler ran, by the offset of each program. */
    LineTable(Sections sections, Linkage linkage, Map<Long, String> folders) {
        sections.eachUnit(".debug_line", (extent, body) -> {
            LineProgram program = new LineProgram(
                    body.content(), body.offsetSize(), sections, folders.getOrDefault(extent.start(), ""));
            files.put(extent.start(), program.files);
            program.run(sequences);
        });
        dropDiscarded(linkage);
    }

    /** The line that the instruction at {@code address} came from. */
    public Optional<SourceLine> lineAt(int address) {
        long at = Integer.toUnsignedLong(address);
        return sequenceAt(at)
                .flatMap(sequence -> sequence.row(sequence.indexAt(at)))
                .map(LineRow::line);
    }

    /**
     * The row that a debugger shows for {@code address}. In optimised code a statement may begin at an instruction that
     * came from another line, and then this gives the statement.
     */
    public Optional<LineRow> statementAt(int address) {
        long at = Integer.toUnsignedLong(address);
        return sequenceAt(at).flatMap(sequence -> sequence.statementAt(at));
    }

    /** Every row of the code that was linked. */
    public Stream<LineRow> rows() {
        return sequences.stream().flatMap(Sequence::all);
    }

    /**
     * The statements of a line, or else of the next line that has any, in order of address. The file is named by the end
     * of its path.
     */
    public List<LineRow> statementsFrom(String file, int line) {
        Map<String, Boolean> matches = new HashMap<>();
        List<LineRow> later = rows().filter(row -> row.statement() && row.line().line() >= line)
                .filter(row -> matches.computeIfAbsent(row.line().file(), path -> SourcePaths.matches(path, file)))
                .toList();
        int first = later.stream().mapToInt(row -> row.line().line()).min().orElse(0);
        return later.stream()
                .filter(row -> row.line().line() == first)
                .sorted(Comparator.comparingLong(row -> row.code().start()))
                .toList();
    }

    /** Where a function's own work begins: at the compiler's mark, or else at its second statement. */
    public int afterPrologue(Range function) {
        List<Sequence.Row> rows = sequenceAt(function.start()).stream()
                .flatMap(sequence -> sequence.rows().stream())
                .filter(row -> function.contains((int) row.address()))
                .toList();
        return rows.stream()
                .filter(Sequence.Row::endsPrologue)
                .findFirst()
                .or(() -> rows.stream().filter(Sequence.Row::statement).skip(1).findFirst())
                .map(Sequence.Row::address)
                .orElse(function.start())
                .intValue();
    }

    Optional<SourceLine> line(long program, int file, int line) {
        return Optional.ofNullable(files.get(program)).flatMap(table -> table.line(file, line));
    }

    private Optional<Sequence> sequenceAt(long address) {
        return sequences.stream().filter(sequence -> sequence.holds(address)).findFirst();
    }

    /** The real sequence at address 0, if there is one, is the longest that ends where code does and runs into no other. */
    private void dropDiscarded(Linkage linkage) {
        long next = sequences.stream()
                .mapToLong(Sequence::start)
                .filter(start -> start > 0)
                .min()
                .orElse(Long.MAX_VALUE);
        Optional<Sequence> real = sequences.stream()
                .filter(s -> s.start() == 0 && s.end() <= next && linkage.couldEndCodeFromZero(s.end()))
                .max(Comparator.comparingLong(Sequence::end));
        sequences.removeIf(sequence -> sequence.start() == 0);
        real.ifPresent(sequences::add);
    }
}
