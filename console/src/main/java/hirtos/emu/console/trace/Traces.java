package hirtos.emu.console.trace;

import hirtos.emu.console.io.OutputFile;
import hirtos.emu.core.machine.Machine;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** All that is being recorded of one machine. Whoever is given a file closes it. */
public final class Traces implements AutoCloseable {
    private final Tracer tracer;
    private final boolean severalCores;
    private final TimingReport timing;
    private final Timeline timeline = new Timeline();
    private final List<Sink> recordings = new ArrayList<>();
    private @Nullable TextTrace text;
    private boolean keepsTimeline;

    /** Starts to measure timing. The machine goes on running translated code. */
    public Traces(Machine machine) {
        tracer = new Tracer(machine);
        severalCores = machine.cores().size() > 1;
        timing = new TimingReport(severalCores);
        tracer.add(timing);
    }

    /** Starts to keep what {@link #drawTimeline} shows. */
    public void keepTimeline() {
        if (!keepsTimeline) {
            keepsTimeline = true;
            tracer.add(timeline);
        }
    }

    public void writeTimeline(OutputFile file) {
        record(new PerfettoFile(tracer, file));
    }

    public void writeCoverage(OutputFile file) {
        record(new Coverage(tracer, file));
    }

    public void writeProfile(OutputFile file) {
        record(new Profile(tracer, file));
    }

    public void writeTiming(OutputFile file) {
        writeAtEnd(this::timingReport, file);
    }

    public void writeAtEnd(Supplier<String> report, OutputFile file) {
        record(new Sink() {
            @Override
            public void close() {
                file.write(report.get());
                file.close();
            }
        });
    }

    /** Takes the place of any earlier text trace. The file is opened once the filter is known to be good. */
    public void writeText(TraceFilter filter, Supplier<OutputFile> file) {
        TextTrace.check(tracer, filter);
        stopText();
        text = new TextTrace(tracer, filter, file.get());
        record(text);
    }

    public void stopText() {
        TextTrace stopped = text;
        text = null;
        if (stopped != null) {
            recordings.remove(stopped);
            tracer.remove(stopped);
        }
    }

    /** The last {@code length} picoseconds. */
    public String drawTimeline(long length) {
        tracer.catchUp();
        return timeline.draw(tracer.machine.now(), length, severalCores);
    }

    public String timingReport() {
        return timing.report();
    }

    /**
     * A figure of the timing report, by a name such as {@code worst_latency_worker} or {@code interrupts_off}. Empty if
     * the name is of no such form.
     */
    public OptionalLong value(String name) {
        return timing.value(name);
    }

    private void record(Sink sink) {
        recordings.add(sink);
        tracer.add(sink);
    }

    /** Completes every file, even if one of them cannot be written. */
    @Override
    public void close() {
        text = null;
        if (!recordings.isEmpty()) {
            try {
                tracer.remove(recordings.remove(0));
            } finally {
                close();
            }
        }
    }
}
