package hirtos.emu.console.shell;

import hirtos.emu.console.debug.Focus;
import hirtos.emu.console.debug.Listing;
import hirtos.emu.console.debug.Place;
import hirtos.emu.console.debug.Views;
import hirtos.emu.console.expression.Expression;
import hirtos.emu.console.expression.Format;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.image.Symbol;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The commands that show or set values, memory and code, in the frame that is in focus. */
public final class LookVerbs {
    private static final Pattern UNITS = Pattern.compile("([1-9]\\d{0,4})?x?([bhw])?x?");
    private static final int USUAL_COUNT = 16;

    private LookVerbs() {}

    public static List<Verb> all() {
        return List.of(
                Verb.of("print p", "[/FORMAT] EXPR", "Show a C expression's value", "print $cycles", LookVerbs::print),
                Verb.of("assert", "EXPR", "Fail unless a C expression holds", "assert counter == 3", LookVerbs::check),
                Verb.of(
                        "set",
                        "EXPR = EXPR",
                        "Change a variable, a register or memory",
                        "set counter = 0",
                        LookVerbs::set),
                Verb.of(
                        "locals",
                        "",
                        "Show this frame's arguments and local variables",
                        "locals",
                        line -> view(Views::locals)),
                Verb.of(
                        "regs",
                        "[all|NAME...]",
                        "Show registers, with the fields of status registers",
                        "regs pc sp",
                        line -> {
                            List<String> names = line.words();
                            return view(views -> views.registers(names));
                        }),
                Verb.of(
                        "x",
                        "[/N[b|h|w]] ADDRESS",
                        "Show N bytes, halfwords or words of memory",
                        "x/8w $sp",
                        LookVerbs::examine),
                Verb.of(
                        "device",
                        "[NAME[.REGISTER]]",
                        "List the devices, or show registers without side effects",
                        "device uart0",
                        line -> {
                            Optional<String> name = line.optionalWord();
                            return view(views -> name.map(views::device).orElseGet(views::devices));
                        }),
                Verb.of("list l", "[WHERE]", "Show the source around here, or around there", "list main", line -> {
                    Optional<String> where = line.optionalPlace();
                    return session -> session.answer(listing(session).source(place(session, where)));
                }),
                Verb.of(
                        "disassemble disas",
                        "[WHERE [N]]",
                        "Show N instructions, with symbols and source",
                        "disassemble main 20",
                        line -> {
                            Optional<String> where = line.optionalPlace();
                            int count = line.hasMore()
                                    ? Math.max(1, Math.min(line.number("a count"), 1 << 16))
                                    : USUAL_COUNT;
                            return session ->
                                    session.answer(listing(session).disassembly(start(session, where), count));
                        }));
    }

    static Expression harmless(String text) {
        Expression expression = Expression.parse(text);
        if (expression.assigns()) {
            throw new BadInputException("this expression may not assign; compare with ==");
        }
        return expression;
    }

    static Action view(Function<Views, String> view) {
        return session -> session.answer(focus(session).look(() -> view.apply(new Views(focus(session)))));
    }

    private static Action print(Line line) {
        Format format = Format.of(line.format());
        Expression expression = Expression.parse(line.rest("an expression"));
        return session -> {
            Supplier<String> printing = () -> expression.print(focus(session).context(), format);
            session.answer(
                    expression.assigns()
                            ? session.target().debugger().history().poke(printing)
                            : focus(session).look(printing));
        };
    }

    private static Action set(Line line) {
        Expression expression = Expression.parse(line.rest("an assignment").replaceFirst("^var\\s+(?=[\\w$*(])", ""));
        if (!expression.assigns()) {
            throw new BadInputException("expected an assignment");
        }
        return session -> session.target()
                .debugger()
                .history()
                .poke(() -> expression.evaluate(focus(session).context()));
    }

    private static Action check(Line line) {
        Expression expression = harmless(line.rest("an expression"));
        return session -> {
            if (!focus(session).look(() -> expression.holds(focus(session).context()))) {
                throw new Failure("assertion failed: " + expression);
            }
        };
    }

    private static Action examine(Line line) {
        Matcher units = UNITS.matcher(line.format());
        if (!units.matches()) {
            throw new BadInputException("expected a count from 1 to 99999 and then b, h or w after the slash;"
                    + " 'disassemble' shows instructions, and 'print (char *) ADDRESS' a string");
        }
        int count = units.group(1) == null ? USUAL_COUNT : Integer.parseInt(units.group(1));
        int size = units.group(2) == null ? 4 : 1 << "bhw".indexOf(units.group(2));
        Expression address = harmless(line.rest("an address"));
        return session -> session.answer(new Views(focus(session))
                .memory((int) address.number(focus(session).context()), count, size));
    }

    private static Optional<Place> place(Session session, Optional<String> where) {
        return where.map(text -> Place.find(text, focus(session)).get(0));
    }

    /** A function is disassembled from its entry, though a breakpoint goes after its prologue. */
    private static Optional<Place> start(Session session, Optional<String> where) {
        return place(session, where)
                .map(place -> new Place(
                        place.image(),
                        place.image().functionsCalled(where.orElseThrow()).stream()
                                .map(Symbol::address)
                                .findFirst()
                                .orElse(place.address())));
    }

    private static Focus focus(Session session) {
        return session.target().debugger().focus();
    }

    private static Listing listing(Session session) {
        return session.target().debugger().listing();
    }
}
