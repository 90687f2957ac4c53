package hirtos.emu.console.shell;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.time.Time;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** The commands that load a machine, run it and talk to it. */
public final class RunVerbs {
    private static final long USUAL_WAIT = 10 * Time.SECOND;

    private static final int LONGEST_WANTED = 1 << 14;

    private RunVerbs() {}

    /** {@code options} reads the image and the options that {@code load} shares with the command line. */
    public static List<Verb> all(Function<Line, Setup> options) {
        return List.of(
                Verb.of(
                        "load",
                        "IMAGE [OPTIONS]",
                        "Load a file or a sample, with the options of 'hirtos-emu run'",
                        "load hello --board esp32c3",
                        line -> {
                            Setup setup = options.apply(line);
                            return session -> session.load(setup);
                        }),
                Verb.of("reset", "", "Load the same image afresh, at time 0", "reset", line -> RunVerbs::reset),
                Verb.of("run r", "[TIME]", "Run for this much simulated time", "run 10ms", RunVerbs::run),
                Verb.of("send", "\"TEXT\"", "Type at the guest's first UART", "send \"help\\n\"", line -> {
                    byte[] text = line.text();
                    return session ->
                            session.target().poke(machine -> machine.input().offer(text));
                }),
                Verb.of(
                        "expect",
                        "\"TEXT\"|/REGEX/ [within TIME]",
                        "Run until the guest prints it, and fail if it does not (within 10s by default)",
                        "expect \"ready\" within 2s",
                        RunVerbs::expect));
    }

    private static void reset(Session session) {
        Setup setup = session.target().setup();
        // The recordings begin again in the same files.
        session.target().close();
        session.load(setup);
    }

    private static Action run(Line line) {
        if (!line.hasMore()) {
            return session -> session.answer(session.target().describe(session.runUntil(() -> false)));
        }
        long time = line.time();
        return session -> {
            Stop stop = session.target().run(time, () -> false);
            if (stop != Stop.ELAPSED) {
                session.answer(session.target().describe(stop));
            }
        };
    }

    private static Action expect(Line line) {
        Wanted wanted = line.regex().map(Wanted::regex).orElseGet(() -> Wanted.text(line.text()));
        long time = line.accept("within") ? line.time() : USUAL_WAIT;
        return session -> {
            Target target = session.target();
            target.transcript().seek(wanted.pattern(), wanted.lastByte());
            Stop stop;
            try {
                stop = target.run(time, target.transcript()::isFound);
            } finally {
                target.transcript().seek(null, 0);
            }
            if (stop != Stop.DONE) {
                throw new Failure("expected " + wanted.shown()
                        + (stop == Stop.ELAPSED
                                ? " within " + Time.format(time) + ", but the guest did not print it"
                                : ", but first: " + target.describe(stop)));
            }
        };
    }

    /** A match is looked for whenever {@code lastByte} is printed. */
    private record Wanted(Pattern pattern, int lastByte, String shown) {
        static Wanted regex(String source) {
            try {
                return new Wanted(compile(Transcript.bytesOf(source), Pattern.MULTILINE), '\n', "/" + source + "/");
            } catch (PatternSyntaxException e) {
                throw new BadInputException("/" + source + "/ is not a regular expression: " + e.getDescription(), e);
            }
        }

        static Wanted text(byte[] bytes) {
            String text = new String(bytes, StandardCharsets.ISO_8859_1).replace("\r", "");
            if (text.isEmpty()) {
                throw new BadInputException("expected some text to look for");
            }
            String shown = '"' + new String(bytes, StandardCharsets.UTF_8).replace("\n", "\\n") + '"';
            return new Wanted(compile(text, Pattern.LITERAL), text.charAt(text.length() - 1), shown);
        }

        private static Pattern compile(String source, int flags) {
            if (source.length() > LONGEST_WANTED) {
                throw new BadInputException("the text to look for is longer than " + LONGEST_WANTED + " bytes");
            }
            return Pattern.compile(source, flags);
        }
    }
}
