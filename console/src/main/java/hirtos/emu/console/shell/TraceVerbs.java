package hirtos.emu.console.shell;

import hirtos.emu.console.io.OutputFile;
import hirtos.emu.console.trace.TraceFilter;
import hirtos.emu.core.time.Time;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The commands that record a run and show what was recorded. */
public final class TraceVerbs {
    private static final List<String> FILTERS = List.of("core", "thread", "function", "to");
    private static final long USUAL_STRETCH = 10 * Time.MILLISECOND;

    private TraceVerbs() {}

    public static List<Verb> all() {
        return List.of(
                Verb.of(
                        "trace",
                        "[KINDS] [core N] [thread NAME] [function NAME] [to FILE] | off",
                        "Write a line for each of: instructions, calls, mmio, interrupts, kernel, all",
                        "trace calls kernel thread worker to calls.txt",
                        TraceVerbs::trace),
                Verb.of("timeline", "[TIME]", "Draw who ran in the last 10ms, or TIME", "timeline 50ms", line -> {
                    long length = line.hasMore() ? line.time() : USUAL_STRETCH;
                    return session -> session.answer(session.target().traces().drawTimeline(length));
                }),
                Verb.of(
                        "timing",
                        "",
                        "Show the latency and response time of each thread and interrupt",
                        "timing",
                        line -> session ->
                                session.answer(session.target().traces().timingReport())));
    }

    private static Action trace(Line line) {
        if (line.accept("off")) {
            return session -> session.target().traces().stopText();
        }
        List<String> kinds = new ArrayList<>();
        Map<String, String> given = new HashMap<>();
        while (line.hasMore()) {
            String word = line.word("a kind").toLowerCase(Locale.ROOT);
            if (FILTERS.contains(word)) {
                given.put(word, line.word("a name or number after '" + word + "'"));
            } else {
                kinds.add(word);
            }
        }
        TraceFilter filter = TraceFilter.parse(
                kinds.isEmpty() ? TraceFilter.USUAL_KINDS : String.join(" ", kinds),
                Optional.ofNullable(given.get("core")),
                Optional.ofNullable(given.get("thread")),
                Optional.ofNullable(given.get("function")));
        Optional<Path> file = Optional.ofNullable(given.get("to")).map(name -> OutputFile.resolve(line.folder(), name));
        return session -> {
            String image = session.target().setup().request().image();
            session.target()
                    .traces()
                    .writeText(
                            filter,
                            () -> file.map(path -> OutputFile.create("trace", path, image, session.terminal()))
                                    .orElseGet(() -> OutputFile.to(session::answer)));
        };
    }
}
