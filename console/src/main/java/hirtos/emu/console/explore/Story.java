package hirtos.emu.console.explore;

import hirtos.emu.console.io.Table;
import hirtos.emu.core.Hex;
import hirtos.emu.core.debuginfo.Scope;
import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.engine.Hold;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.time.Time;
import hirtos.emu.kernel.Call;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;

/** Tells a finding in words: who was held where, who came meanwhile, and what they shared. */
final class Story {
    private static final int MOST_ACCESSES = 6;
    private static final int OUTPUT_LINES = 3;

    private final Runner runner;

    Story(Runner runner) {
        this.runner = runner;
    }

    String tell(Finding finding) {
        Map<Hold, Variables> variables = variablesAt(finding);
        StringBuilder text = new StringBuilder();
        finding.episodes().stream()
                .sorted(Comparator.comparingLong(episode -> episode.held().time()))
                .forEach(episode -> tell(episode, Objects.requireNonNull(variables.get(episode.hold())), text));
        Ending ending = finding.ending();
        text.append("\nAt ")
                .append(Time.format(ending.time()))
                .append(": ")
                .append(outcome(ending))
                .append('\n');
        List<String> lines =
                ending.output().lines().filter(line -> !line.isBlank()).toList();
        if (!lines.isEmpty()) {
            text.append("Its last output:\n");
            lines.subList(Math.max(0, lines.size() - OUTPUT_LINES), lines.size())
                    .forEach(line -> text.append("  ")
                            .append(line.replaceAll("\\p{Cc}", " "))
                            .append('\n'));
        }
        return text.toString();
    }

    /** Runs it once more, to look around as each hold begins. */
    private Map<Hold, Variables> variablesAt(Finding finding) {
        Map<Hold, Variables> variables = new HashMap<>();
        runner.machine.holds().onCatch((cpu, hold) -> variables.put(hold, new Variables(runner.machine, cpu)));
        runner.run(finding.holds(), Horizon.Limit.after(finding.holds()), 0);
        return variables;
    }

    /** One line. */
    String lateness(Finding finding) {
        return finding.episodes().stream()
                .map(episode -> episode.held().actor().title + " was "
                        + Time.format(episode.hold().length()) + " late at "
                        + place(episode.held().actor(), episode.held().touch().line()))
                .collect(Collectors.joining(", and ", "In run " + finding.run() + ", ", ".\n"));
    }

    private static String outcome(Ending ending) {
        String report = ending.verdict()
                .report()
                .orElse("the guest exited with status " + ending.verdict().status());
        if (ending.timedOut() && ending.partitionStatus() != 0) {
            return "a partition has ended with status " + ending.partitionStatus();
        }
        return ending.timedOut() ? "the firmware has not finished, and " + report : report;
    }

    private static void tell(Episode episode, Variables variables, StringBuilder text) {
        Point held = episode.held();
        Actor actor = held.actor();
        Window window = Window.of(episode);
        List<Point> rivals = window.rivals();
        boolean preempted = rivals.isEmpty()
                ? !episode.interrupts().isEmpty()
                : rivals.stream().anyMatch(point -> point.actor().core == actor.core);
        String by = rivals.stream().map(point -> point.actor().title).distinct().collect(Collectors.joining(" and "));
        text.append("\nAt ").append(Time.format(held.time())).append(", ").append(actor.title);
        text.append(preempted ? " is preempted" : by.isEmpty() ? " is delayed" : " is overtaken");
        text.append(" at ").append(place(actor, held.touch().line()));
        actor.image.debugInfo().scopesAt(held.touch().line()).stream()
                .flatMap(scope -> scope.callLine().stream())
                .forEach(line -> text.append(", from ").append(brief(line.toString())));
        text.append(by.isEmpty() ? "" : ", by " + by);
        text.append(" (").append(Hex.word(held.spot().address())).append(" waits ");
        text.append(Time.format(episode.hold().until() - held.time())).append(").\n");
        Table table = new Table();
        window.before().ifPresent(touch -> table.row(row(actor, touch, variables)));
        List<List<String>> rows = rivals.stream()
                .map(point -> List.of(row(point.actor(), point.touch(), variables)))
                .distinct()
                .toList();
        rows.stream()
                .skip(Math.max(0, rows.size() - MOST_ACCESSES))
                .forEach(row -> table.row(row.toArray(String[]::new)));
        window.after().ifPresent(touch -> table.row(row(actor, touch, variables)));
        text.append(table);
    }

    private static String[] row(Actor actor, Touch touch, Variables variables) {
        Optional<String> library = actor.image
                .symbols()
                .functionAt(touch.library())
                .filter(function -> touch.isInLibrary() && function.address() == touch.library())
                .map(Symbol::name)
                .filter(name ->
                        touch.call() == null || !name.equals(touch.call().function()));
        return new String[] {
            "  " + actor.title,
            deed(actor, touch, library.isPresent(), variables),
            brief(place(actor, touch.line()))
                    + library.map(name -> ", through " + name).orElse("")
        };
    }

    private static String brief(String place) {
        return place.replaceFirst("^.*/", "");
    }

    /** Which calls a library makes of the kernel is its own business. */
    private static String deed(Actor actor, Touch touch, boolean indirect, Variables variables) {
        if (touch.isMemory()) {
            return (touch.kind() == Touch.Kind.READ ? "reads " : "writes ") + variables.nameOf(actor.image, touch);
        }
        Call call = Objects.requireNonNull(touch.call());
        if (touch.object() == Touch.NOTHING) {
            return "calls " + call.function();
        }
        String object = variables.nameOf(KernelCalls.kindOf(call), (int) touch.object());
        return indirect ? "uses " + object : "calls " + call.function() + " on " + object;
    }

    private static String place(Actor actor, int address) {
        Image image = actor.image;
        Optional<String> function = image.debugInfo().scopesAt(address).stream()
                .findFirst()
                .map(Scope::name)
                .or(() -> image.symbols().functionAt(address).map(Symbol::name));
        return image.lineAt(address).map(SourceLine::toString).orElse(Hex.word(address))
                + function.map(name -> " in " + name).orElse("");
    }
}
