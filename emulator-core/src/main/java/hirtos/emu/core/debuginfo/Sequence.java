package hirtos.emu.core.debuginfo;

import java.util.List;
import java.util.Optional;

/** The rows for one unbroken run of code, which ends before {@code end}. There is at least one. */
record Sequence(List<Row> rows, long end, FileTable files) {
    record Row(long address, int file, int line) {}

    long start() {
        return rows.get(0).address;
    }

    boolean holds(long address) {
        return address >= start() && address < end;
    }

    /** Of several rows for one address the last counts, since the others cover no code. Line 0 means none. */
    Optional<SourceLine> lineAt(long address) {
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
        Row row = rows.get(low);
        return row.line <= 0 ? Optional.empty() : files.path(row.file).map(path -> new SourceLine(path, row.line));
    }
}
