package hirtos.emu.console.shell;

import hirtos.emu.console.debug.Debugger;
import hirtos.emu.console.debug.Place;
import hirtos.emu.console.debug.Point;
import hirtos.emu.console.debug.Points;
import hirtos.emu.console.debug.Views;
import hirtos.emu.console.expression.Expression;
import hirtos.emu.console.io.Table;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.memory.Access;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.ObjIntConsumer;

/** The commands that say what should stop the machine. */
public final class BreakVerbs {
    private static final String FILTER = " [core N] [thread NAME] [if EXPR]";

    private BreakVerbs() {}

    public static List<Verb> all() {
        return List.of(
                Verb.of(
                        "break b",
                        "WHERE" + FILTER,
                        "Stop at a function, a file:line or an address",
                        "break worker if counter > 2",
                        BreakVerbs::breakAt),
                watch("watch", "written", Set.of(Access.WRITE)),
                watch("rwatch", "read", Set.of(Access.READ)),
                watch("awatch", "read or written", Set.of(Access.READ, Access.WRITE)),
                Verb.of(
                        "catch",
                        "EVENT" + FILTER,
                        "Stop after each exception, fault, interrupt or thread switch",
                        "catch switch thread logger",
                        BreakVerbs::catchEvent),
                Verb.of(
                        "breakpoints",
                        "",
                        "List the breakpoints, watchpoints and catchpoints",
                        "breakpoints",
                        line -> BreakVerbs::list),
                onEach("delete d", "Remove", Points::delete),
                onEach("disable", "Switch off", (points, number) -> points.enable(number, false)),
                onEach("enable", "Switch on", (points, number) -> points.enable(number, true)));
    }

    private static Action breakAt(Line line) {
        String where = line.place();
        Point.Filter filter = filter(line);
        return session -> {
            List<Place> places = Place.find(where, session.target().debugger().focus());
            String text = places.get(0) + (places.size() > 1 ? " and " + (places.size() - 1) + " more" : "");
            add(session, new Point(new Point.Code(places), text, filter));
        };
    }

    private static Verb watch(String name, String deed, Set<Access> accesses) {
        return Verb.of(
                name,
                "EXPR" + FILTER,
                "Stop when a variable, or the word at an address, is " + deed,
                name + " counter",
                line -> {
                    StringJoiner words = new StringJoiner(" ").add(line.word("a variable or an address"));
                    Point.Filter filter = filter(line);
                    while (line.hasMore() && filter.equals(Point.Filter.NONE)) {
                        words.add(line.word("more of the expression"));
                        filter = filter(line);
                    }
                    Expression expression = LookVerbs.harmless(words.toString());
                    Point.Filter chosen = filter;
                    return session -> {
                        Point.Data data = new Views(session.target().debugger().focus()).watched(expression, accesses);
                        add(session, new Point(data, expression.toString(), chosen));
                    };
                });
    }

    private static Action catchEvent(Line line) {
        for (Point.Event event : Point.Event.values()) {
            String name = event.name().toLowerCase(Locale.ROOT);
            if (line.accept(name)) {
                Point point = new Point(event, name, filter(line));
                return session -> add(session, point);
            }
        }
        throw new BadInputException("expected exception, fault, interrupt or switch");
    }

    private static Point.Filter filter(Line line) {
        Optional<Integer> core = line.accept("core") ? Optional.of(line.number("a core's number")) : Optional.empty();
        Optional<String> thread = line.accept("thread") ? Optional.of(line.word("a thread's name")) : Optional.empty();
        return new Point.Filter(
                core, thread, line.accept("if") ? Optional.of(condition(line.rest("a condition"))) : Optional.empty());
    }

    /** It is evaluated in the middle of a run, which a {@link Failure} must not leave. */
    private static Expression condition(String text) {
        if (text.matches(".*\\$exit\\b.*")) {
            throw new BadInputException("a condition cannot use $exit, which has no value while the guest runs");
        }
        return LookVerbs.harmless(text);
    }

    private static void add(Session session, Point point) {
        Debugger debugger = session.target().debugger();
        point.filter().core().ifPresent(debugger.focus()::coreNumbered);
        session.answer(point.kind() + " " + debugger.points().add(point) + ": " + point.text() + point.filter());
    }

    private static void list(Session session) {
        Points points = session.target().debugger().points();
        Table table = new Table();
        points.all()
                .forEach((number, point) -> table.row(
                        number.toString(),
                        point.kind(),
                        points.isEnabled(number) ? "on" : "off",
                        point.text() + point.filter()));
        session.answer(points.all().isEmpty() ? "none" : table.toString());
    }

    private static Verb onEach(String names, String deed, ObjIntConsumer<Points> change) {
        return Verb.of(names, "[N...]", deed + " these breakpoints, or all", names.split(" ", 2)[0] + " 1", line -> {
            List<Integer> numbers = new ArrayList<>();
            while (line.hasMore()) {
                numbers.add(line.number("a breakpoint's number"));
            }
            return session -> {
                Points points = session.target().debugger().points();
                (numbers.isEmpty() ? List.copyOf(points.all().keySet()) : numbers)
                        .forEach(number -> change.accept(points, number));
            };
        });
    }
}
