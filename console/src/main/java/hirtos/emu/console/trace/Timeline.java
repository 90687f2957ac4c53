package hirtos.emu.console.trace;

import hirtos.emu.console.io.Table;
import hirtos.emu.core.time.Time;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Keeps the latest spans, and draws them in text. */
final class Timeline implements Sink {
    private static final int KEPT = 100_000;
    private static final int COLUMNS = 64;

    /** It comes {@code count} times, a {@code period} apart. */
    private record Span(Track track, long from, long to, long period, long count) {}

    private final Deque<Span> spans = new ArrayDeque<>();
    private long forgottenUntil;

    @Override
    public void ran(Track track, long from, long to) {
        add(new Span(track, from, to, to - from, 1));
    }

    private void add(Span span) {
        if (spans.size() == KEPT) {
            Span oldest = spans.remove();
            forgottenUntil = Math.max(forgottenUntil, oldest.to + ((oldest.count - 1) * oldest.period));
        }
        spans.add(span);
    }

    @Override
    public boolean takesRepeats() {
        return true;
    }

    @Override
    public void repeated(Track handler, long end, long period, long count) {
        List<Span> repeats = new ArrayList<>();
        for (Iterator<Span> back = spans.descendingIterator(); back.hasNext(); ) {
            Span span = back.next();
            if (span.track.core() == handler.core()) {
                if (span.from < end - period) {
                    break;
                }
                repeats.add(new Span(span.track, span.from + period, span.to + period, period, count));
            }
        }
        repeats.forEach(this::add);
    }

    @Override
    public void held(Track partition, long from, long to) {
        ran(partition, from, to);
    }

    /** Draws the stretch of this length that ends at {@code end}, or as much of it as is kept. */
    String draw(long end, long length, boolean severalCores) {
        long start = Math.max(forgottenUntil, end - length);
        if (start >= end) {
            return "Nothing is recorded for this stretch of time.\n";
        }
        long step = (end - start + COLUMNS - 1) / COLUMNS;
        Map<Track, long[]> rows = new TreeMap<>(Track.ORDER);
        for (Span span : spans) {
            for (long i = Math.max(0, (start - span.to) / Math.max(1, span.period)); i < span.count; i++) {
                long from = Math.max(span.from + (i * span.period), start) - start;
                long to = Math.min(span.to + (i * span.period), end) - start;
                while (from < to) {
                    int column = (int) (from / step);
                    long until = Math.min(to, (column + 1) * step);
                    rows.computeIfAbsent(span.track, key -> new long[COLUMNS])[column] += until - from;
                    from = until;
                }
            }
        }
        Table table = new Table();
        rows.forEach((track, busy) -> {
            StringBuilder bar = new StringBuilder();
            for (long time : busy) {
                bar.append(time == 0 ? '.' : 2 * time >= step ? '#' : '+');
            }
            double share = 100.0 * Arrays.stream(busy).sum() / (end - start);
            table.row(track.label(severalCores), bar.toString(), String.format(Locale.ROOT, "%5.1f%%", share));
        });
        return Time.format(start) + " to " + Time.format(end) + ", " + Time.format(step)
                + " a column (# ran for half of it or more, + for less)\n" + table;
    }
}
