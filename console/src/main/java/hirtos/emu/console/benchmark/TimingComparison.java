package hirtos.emu.console.benchmark;

import hirtos.emu.console.io.Table;
import hirtos.emu.core.machine.Board;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;

/** The cycles that one board takes for each of its loops, beside those of the references. */
public record TimingComparison(String board, List<Row> rows) {
    private static final List<String> BOARDS = List.of("esp32c3", "fvp-r52");

    /** One loop's cycles for each time round. */
    public record Row(String text, String source, int reference, int measured) {
        /** In per cent of the reference. */
        public double error() {
            return 100.0 * (measured - reference) / reference;
        }
    }

    /** Runs the loops of every board that has some. */
    public static List<TimingComparison> measureAll(Function<String, Board> boards) {
        return BOARDS.stream().map(name -> measure(boards.apply(name))).toList();
    }

    /** The mean of the errors' sizes, in per cent. */
    public double meanError() {
        return rows.stream().mapToDouble(row -> Math.abs(row.error())).average().orElseThrow();
    }

    public String table() {
        Table table = new Table();
        table.row("Ours", "Reference", "Error", "Source", "Loop on " + board);
        for (Row row : rows) {
            String error = row.measured == row.reference ? "" : String.format(Locale.ROOT, "%+.0f%%", row.error());
            table.row(Integer.toString(row.measured), Integer.toString(row.reference), error, row.source, row.text);
        }
        return table + String.format(Locale.ROOT, "Mean error of %d loops: %.1f%%\n", rows.size(), meanError());
    }

    /** The first line that is not a comment is the address and the set-up. Each of the rest is a loop. */
    private static TimingComparison measure(Board board) {
        List<String[]> lines = read(board.name())
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .map(line -> line.strip().split(" *\\| *", -1))
                .toList();
        int address = Integer.parseUnsignedInt(lines.get(0)[0], 16);
        List<Row> rows = new ArrayList<>();
        for (String[] cells : lines.subList(1, lines.size())) {
            TimedLoop loop = new TimedLoop(board, address, lines.get(0)[1] + " " + cells[3], cells[2]);
            rows.add(new Row(cells[2], cells[1], Integer.parseInt(cells[0]), loop.measure()));
        }
        return new TimingComparison(board.name(), List.copyOf(rows));
    }

    private static String read(String board) {
        try (InputStream in = Objects.requireNonNull(TimingComparison.class.getResourceAsStream(board + ".loops"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
