package hirtos.emu.console.benchmark;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Repeated runs of one command. Its figures are medians. */
record Series(List<Measurement> runs) {
    /** Runs two commands in turn, so that a change in the host's load falls on both. */
    static List<Series> inTurn(Meter meter, int count, List<String> first, List<String> second) {
        List<Measurement> firsts = new ArrayList<>();
        List<Measurement> seconds = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            firsts.add(meter.measure(first));
            seconds.add(meter.measure(second));
        }
        return List.of(new Series(firsts), new Series(seconds));
    }

    double seconds() {
        return median(runs.stream().mapToDouble(Measurement::seconds).sorted().toArray());
    }

    double mebibytes() {
        return median(
                runs.stream().mapToDouble(Measurement::peakMebibytes).sorted().toArray());
    }

    static String figure(double value, int decimals) {
        return String.format(Locale.ROOT, "%." + decimals + "f", value);
    }

    private static double median(double[] sorted) {
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
