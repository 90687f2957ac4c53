package hirtos.emu.console.shell;

import hirtos.emu.console.debug.Debugger;
import hirtos.emu.console.debug.Place;
import java.util.List;
import java.util.function.Consumer;

/** The commands that move the machine under the debugger, forward and back. */
public final class StepVerbs {
    private StepVerbs() {}

    public static List<Verb> all() {
        return List.of(
                Verb.of(
                        "continue c",
                        "",
                        "Run until something stops the guest",
                        "continue",
                        line -> go(debugger -> {})),
                Verb.of(
                        "step s stepi si",
                        "[N]",
                        "Run N instructions of this core (1 by default)",
                        "step 100",
                        line -> {
                            int count = count(line);
                            return session -> {
                                session.target().debugger().aimAtStep(count);
                                report(session, session.runUntil(() -> false), true);
                            };
                        }),
                Verb.of(
                        "next n",
                        "",
                        "Run to the next source line, over any calls",
                        "next",
                        line -> go(debugger -> debugger.aimAtLine(false))),
                Verb.of(
                        "step-line sl",
                        "",
                        "Run to the next source line, into the firmware's own functions",
                        "step-line",
                        line -> go(debugger -> debugger.aimAtLine(true))),
                Verb.of(
                        "finish fin",
                        "",
                        "Run until this function returns",
                        "finish",
                        line -> go(Debugger::aimAtCaller)),
                Verb.of("until u", "WHERE", "Run until a core gets there", "until main.c:40", line -> {
                    String where = line.place();
                    return go(debugger -> debugger.aimAt(Place.find(where, debugger.focus())));
                }),
                Verb.of(
                        "reverse-step rs rsi",
                        "[N]",
                        "Undo N instructions of this core, and all that happened meanwhile",
                        "reverse-step 100",
                        line -> {
                            int count = count(line);
                            return session -> reportBack(
                                    session, session.target().debugger().reverseStep(count));
                        }),
                Verb.of(
                        "reverse-continue rc",
                        "",
                        "Go back to the last breakpoint, watchpoint or catchpoint that was passed",
                        "reverse-continue",
                        line -> session -> reportBack(
                                session, session.target().debugger().reverseContinue(session::isInterrupted))),
                Verb.of(
                        "history",
                        "",
                        "Say how far back the machine can go, and what that takes",
                        "history",
                        line -> session -> session.answer(
                                session.target().debugger().history().describe())));
    }

    private static int count(Line line) {
        return line.hasMore() ? line.number("a count of instructions") : 1;
    }

    private static Action go(Consumer<Debugger> aim) {
        return session -> {
            aim.accept(session.target().debugger());
            report(session, session.runUntil(() -> false), false);
        };
    }

    private static void report(Session session, Stop stop, boolean withInstruction) {
        Target target = session.target();
        session.answer(stop == Stop.HALTED ? target.describeHalt(withInstruction) : target.describe(stop));
    }

    private static void reportBack(Session session, String why) {
        session.answer((why.isEmpty() ? "" : why + "\n")
                + session.target().debugger().listing().here(true));
    }
}
