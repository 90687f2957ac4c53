package hirtos.emu.console.trace;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import hirtos.emu.console.io.OutputFile;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.state.ThreadNote;
import hirtos.emu.core.time.Time;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** A timeline in the JSON Trace Event Format. Each core is a process, and each track one of its threads. */
final class PerfettoFile implements Sink {
    private final Tracks tracks;
    private final OutputFile file;

    /** The name of each track that has been declared, as a JSON string. */
    private final Map<Track, String> names = new HashMap<>();

    /** The threads that have a graph, by core and name. */
    private final Map<String, List<Track>> graphs = new HashMap<>();

    private String separator = "\n";
    private long arrows;

    PerfettoFile(Tracer tracer, OutputFile file) {
        this.tracks = tracer.tracks;
        this.file = file;
        file.write("{\"displayTimeUnit\":\"ns\",\"traceEvents\":[");
        for (Cpu cpu : tracer.machine.cores()) {
            Track core = tracks.core(cpu.id());
            event(core, "M", "\"process_name\"", 0, ",\"args\":{\"name\":" + nameOf(core) + "}");
        }
    }

    @Override
    public void ran(Track track, long from, long to) {
        span(tracks.core(track.core()), nameOf(track), from, to);
        span(track, nameOf(track), from, to);
    }

    @Override
    public void held(Track partition, long from, long to) {
        span(partition, nameOf(partition), from, to);
    }

    @Override
    public void interruptTaken(Track handler, long raised, long time) {
        if (raised != UNKNOWN) {
            instant(handler, "raised", raised);
        }
    }

    @Override
    public void kernelCalled(Track caller, Enum<?> call, long time) {
        instant(caller, call.name().toLowerCase(Locale.ROOT), time);
    }

    /** An arrow starts in the slice around its first event, and ends at the first slice after its second. */
    @Override
    public void woken(Track thread, Track by, long from, long to) {
        String arrow = ",\"cat\":\"wake\",\"id\":" + ++arrows;
        long middle = from + ((to - from) / 2);
        event(by, "s", "\"wake\"", middle, arrow);
        event(thread, "f", "\"wake\"", middle, arrow);
    }

    @Override
    public void blocked(Track thread, ThreadNote why, long time) {
        instant(thread, why.describe(), time);
    }

    /** A counter belongs to its process, where only an id tells two of one name apart. */
    @Override
    public void priorityChanged(Track thread, int priority, long time) {
        List<Track> namesakes = graphs.computeIfAbsent(thread.label(true), name -> new ArrayList<>());
        if (!namesakes.contains(thread)) {
            namesakes.add(thread);
        }
        int ordinal = namesakes.indexOf(thread) + 1;
        String id = ordinal == 1 ? "" : ",\"id\":\"" + ordinal + "\"";
        event(thread, "C", nameOf(thread), time, id + ",\"args\":{\"priority\":" + priority + "}");
    }

    @Override
    public void close() {
        file.write("\n]}\n");
        file.close();
    }

    private void span(Track track, String name, long from, long to) {
        // Both ends are rounded alike, so that neighbours never overlap.
        event(track, "X", name, from, ",\"dur\":" + micros(to - (from - (from % Time.NANOSECOND))));
    }

    private void instant(Track track, String name, long time) {
        event(track, "i", quote(name), time, ",\"s\":\"t\"");
    }

    private String nameOf(Track track) {
        String name = names.get(track);
        if (name == null) {
            name = quote(track.fullName());
            names.put(track, name);
            event(track, "M", "\"thread_name\"", 0, ",\"args\":{\"name\":" + name + "}");
            event(track, "M", "\"thread_sort_index\"", 0, ",\"args\":{\"sort_index\":" + track.kind().rank + "}");
        }
        return name;
    }

    private void event(Track track, String phase, String name, long time, String rest) {
        nameOf(track);
        file.write(separator + "{\"ph\":\"" + phase + "\",\"name\":" + name + ",\"pid\":"
                + tracks.core(track.core()).id() + ",\"tid\":" + track.id() + ",\"ts\":" + micros(time) + rest + "}");
        separator = ",\n";
    }

    /**
     * Older releases of Perfetto multiply the nearest double by 1000 and truncate. A nanosecond lost that way makes
     * neighbours overlap, and they drop one of them, so such a number gets a little extra.
     */
    private static String micros(long picos) {
        long nanos = picos / Time.NANOSECOND;
        String text = BigDecimal.valueOf(nanos, 3).toPlainString();
        return (long) ((double) nanos / 1000 * 1000) == nanos ? text : text + "01";
    }

    private static String quote(String text) {
        return "\"" + String.valueOf(JsonStringEncoder.getInstance().quoteAsString(text)) + "\"";
    }
}
