package hirtos.emu.console.shell;

import hirtos.emu.console.debug.Debugger;
import hirtos.emu.console.debug.Focus;
import hirtos.emu.console.run.Backtrace;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** The commands that show the frames, and choose the core, thread and frame that the others look at. */
public final class FrameVerbs {
    private FrameVerbs() {}

    public static List<Verb> all() {
        return List.of(
                Verb.of(
                        "backtrace bt where",
                        "[THREAD]",
                        "Show the calls of this thread, or of another",
                        "backtrace",
                        FrameVerbs::backtrace),
                Verb.of("frame f", "[N]", "Say where the focus is, or move it to frame N", "frame 1", line -> {
                    Optional<Integer> number =
                            line.hasMore() ? Optional.of(line.number("a frame's number")) : Optional.empty();
                    return refocus(focus -> number.ifPresent(focus::selectFrame));
                }),
                Verb.of("up", "", "Focus on the caller", "up", line -> outwards(1)),
                Verb.of("down", "", "Focus on the callee", "down", line -> outwards(-1)),
                Verb.of("thread t", "NAME", "Focus on a thread, running or not", "thread logger", line -> {
                    String name = line.word("a thread's name");
                    return refocus(focus -> focus.selectThread(name));
                }),
                Verb.of("core", "N", "Focus on what a core is running", "core 0", line -> {
                    int id = line.number("a core's number");
                    return refocus(focus -> focus.select(focus.coreNumbered(id)));
                }));
    }

    private static Action backtrace(Line line) {
        Optional<String> thread = line.optionalWord();
        return session -> {
            Focus present = session.target().debugger().focus();
            Focus focus = thread.map(present::onThread).orElse(present);
            session.answer(String.join("\n", new Backtrace(focus.frames(Backtrace.DEEPEST)).lines()));
        };
    }

    private static Action outwards(int frames) {
        return refocus(focus -> focus.selectFrame(focus.depth() + frames));
    }

    private static Action refocus(Consumer<Focus> move) {
        return session -> {
            Debugger debugger = session.target().debugger();
            move.accept(debugger.focus());
            session.answer(debugger.listing().here(false));
        };
    }
}
