package hirtos.emu.core.debuginfo;

import hirtos.emu.core.memory.Range;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The rows for one unbroken run of code, which ends before {@code end}. There is at least one. */
record Sequence(List<Row> rows, long end, FileTable files) {
    record Row(long address, int file, int line, boolean statement, boolean endsPrologue) {}

    long start() {
        return rows.get(0).address;
    }

    boolean holds(long address) {
        return address >= start() && address < end;
    }

    /** Of several rows for one address the last counts, since the others cover no code. */
    int indexAt(long address) {
        int low = 0;
        int high = rows.size();
        while (high - low > 1) {
            int middle = (low + high) >>> 1;
            if (rows.get(middle).address <= address) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    Optional<LineRow> row(int index) {
        Row row = rows.get(index);
        Range code = new Range(row.address, index + 1 < rows.size() ? rows.get(index + 1).address : end);
        return files.line(row.file, row.line).map(line -> new LineRow(code, line, row.statement));
    }

    /** The last statement that begins where the row for {@code address} does, or else that row. */
    Optional<LineRow> statementAt(long address) {
        int last = indexAt(address);
        long start = rows.get(last).address;
        for (int index = last; index >= 0 && rows.get(index).address == start; index--) {
            if (rows.get(index).statement) {
                Range code = row(last).map(LineRow::code).orElse(new Range(start, address + 1));
                return row(index).map(found -> new LineRow(code, found.line(), true));
            }
        }
        return row(last);
    }

    Stream<LineRow> all() {
        return IntStream.range(0, rows.size()).mapToObj(this::row).flatMap(Optional::stream);
    }
}
