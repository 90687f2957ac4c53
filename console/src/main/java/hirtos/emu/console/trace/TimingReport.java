package hirtos.emu.console.trace;

import hirtos.emu.console.io.Table;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.time.Time;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.TreeMap;

/** Latencies, response times, and the longest time with interrupts off. */
final class TimingReport implements Sink {
    private static final List<String> MEASURES =
            List.of("count", "worst_latency", "mean_latency", "worst_response", "mean_response");

    private static final class Series {
        long count;
        long worst;
        double sum;
        long last;

        void repeat(long times) {
            count += times;
            sum += (double) last * (double) times;
        }

        void add(long from, long to) {
            if (from != UNKNOWN) {
                // Another core, which is ahead by less than a quantum, may have raised it.
                long duration = Math.max(0, to - from);
                last = duration;
                count++;
                worst = Math.max(worst, duration);
                sum += (double) duration;
            }
        }

        long mean() {
            return Math.round(sum / (double) count);
        }

        String show(long value) {
            return count == 0 ? "-" : Time.format(value);
        }
    }

    private record Row(Series latency, Series response) {}

    private record Masked(Track by, long duration, long end) {}

    private final Map<Track, Row> rows = new TreeMap<>(Track.ORDER);
    private final Map<Integer, Masked> longest = new TreeMap<>();
    private final boolean severalCores;

    TimingReport(boolean severalCores) {
        this.severalCores = severalCores;
    }

    @Override
    public void interruptTaken(Track handler, long raised, long time) {
        started(handler, raised, time);
    }

    @Override
    public void interruptEnded(Track handler, long raised, long time) {
        finished(handler, raised, time);
    }

    @Override
    public void started(Track thread, long released, long time) {
        row(thread).latency.add(released, time);
    }

    @Override
    public void finished(Track thread, long released, long time) {
        row(thread).response.add(released, time);
    }

    @Override
    public void unmasked(Track by, long duration, long time) {
        Masked known = longest.get(by.core());
        if (known == null || duration > known.duration) {
            longest.put(by.core(), new Masked(by, duration, time));
        }
    }

    @Override
    public boolean takesRepeats() {
        return true;
    }

    @Override
    public void repeated(Track handler, long end, long period, long count) {
        row(handler).latency.repeat(count);
        row(handler).response.repeat(count);
    }

    private Row row(Track track) {
        return rows.computeIfAbsent(track, key -> new Row(new Series(), new Series()));
    }

    String report() {
        Table table = new Table();
        table.row("", "name", "count", "worst latency", "mean latency", "worst response", "mean response");
        rows.forEach((track, row) -> table.row(
                track.kind() == Track.Kind.THREAD ? "thread" : "interrupt",
                track.label(severalCores),
                Long.toString(row.latency.count),
                row.latency.show(row.latency.worst),
                row.latency.show(row.latency.mean()),
                row.response.show(row.response.worst),
                row.response.show(row.response.mean())));
        StringBuilder text = new StringBuilder(
                rows.isEmpty() ? "No thread has run, and no interrupt was taken.\n" : table.toString());
        longest.forEach((core, masked) -> text.append("Longest with interrupts off on core " + core + ": "
                + Time.format(masked.duration) + ", begun by " + masked.by.label() + " and ended at "
                + Time.format(masked.end) + "\n"));
        return text.toString();
    }

    /** See {@link Traces#value}. */
    OptionalLong value(String name) {
        for (String measure : MEASURES) {
            if (name.startsWith(measure + "_")) {
                return OptionalLong.of(value(measure, name.substring(measure.length() + 1)));
            }
        }
        long masked =
                longest.values().stream().mapToLong(Masked::duration).max().orElse(0);
        return name.equals("interrupts_off") ? OptionalLong.of(masked / Time.NANOSECOND) : OptionalLong.empty();
    }

    /** A count, or nanoseconds, over all that have this name. What was never measured is an error, and not zero. */
    private long value(String measure, String name) {
        Series all = new Series();
        rows.forEach((track, row) -> {
            if (track.names().stream()
                    .anyMatch(own -> own.replaceAll("\\W", "_").equals(name))) {
                Series series = measure.endsWith("response") ? row.response : row.latency;
                all.count += series.count;
                all.worst = Math.max(all.worst, series.worst);
                all.sum += series.sum;
            }
        });
        if (all.count == 0) {
            throw new BadInputException(
                    "no " + measure + " has been measured for '" + name + "'; 'timing' lists what has");
        }
        return measure.equals("count")
                ? all.count
                : (measure.startsWith("worst") ? all.worst : all.mean()) / Time.NANOSECOND;
    }
}
