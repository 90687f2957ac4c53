package hirtos.emu.console.debug;

import hirtos.emu.console.expression.Context;
import hirtos.emu.console.expression.Expression;
import hirtos.emu.console.expression.Format;
import hirtos.emu.console.expression.Memory;
import hirtos.emu.console.shell.Action;
import hirtos.emu.console.shell.Failure;
import hirtos.emu.console.shell.Language;
import hirtos.emu.console.shell.Line;
import hirtos.emu.console.shell.Session;
import hirtos.emu.console.shell.Verb;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.unwind.Frame;
import hirtos.emu.core.unwind.Unwinder;
import java.util.List;

/** The debugger's part of the command table. */
public final class DebugVerbs {
    private DebugVerbs() {}

    public static void addTo(Language language) {
        language.add(
                "Debugging",
                List.of(
                        Verb.of(
                                "continue c",
                                "",
                                "Run until something stops the guest",
                                "continue",
                                line -> session ->
                                        session.answer(session.target().describe(session.runUntil(() -> false)))),
                        Verb.of(
                                "print p",
                                "[/FORMAT] EXPR",
                                "Show a C expression's value",
                                "print $cycles",
                                DebugVerbs::print),
                        Verb.of(
                                "assert",
                                "EXPR",
                                "Fail unless a C expression holds",
                                "assert counter == 3",
                                DebugVerbs::check)));
    }

    private static Action print(Line line) {
        Format format = Format.of(line.format());
        Expression expression = Expression.parse(line.rest("an expression"));
        return session -> session.answer(expression.print(context(session), format));
    }

    private static Action check(Line line) {
        Expression expression = Expression.parse(line.rest("an expression"));
        if (expression.assigns()) {
            throw new BadInputException("an assertion may not assign; compare with ==");
        }
        return session -> {
            if (!expression.holds(context(session))) {
                throw new Failure("assertion failed: " + expression);
            }
        };
    }

    private static Context context(Session session) {
        Machine machine = session.machine();
        Cpu core = machine.running();
        Frame frame = new Unwinder(machine, core).backtrace(1).get(0);
        return Context.of(machine.imageOn(core), core, frame, Memory.of(machine.ram()), session.variables());
    }
}
