package hirtos.emu.console.explore;

import hirtos.emu.console.io.Table;
import hirtos.emu.core.Hex;
import hirtos.emu.core.debuginfo.Scope;
import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.time.Time;
import hirtos.emu.kernel.Call;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Tells a finding in words: who was held where, who came meanwhile, and what they shared. */
final class Story {
    private static final int MOST_ACCESSES = 6;
    private static final int OUTPUT_LINES = 3;

    private final Machine machine;

    Story(Machine machine) {
        this.machine = machine;
    }

    String tell(Finding finding) {
        StringBuilder text = new StringBuilder();
        finding.episodes().stream()
                .sorted(Comparator.comparingLong(episode -> episode.held().time()))
                .forEach(episode -> tell(episode, text));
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

    /** One line. */
    String lateness(Finding finding) {
        return finding.episodes().stream()
                .map(episode -> episode.held().actor().name + " was "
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

    private void tell(Episode episode, StringBuilder text) {
        Point held = episode.held();
        Actor actor = held.actor();
        List<Point> rivals = rivals(episode);
        boolean preempted = !episode.interrupts().isEmpty()
                && (rivals.isEmpty() || rivals.stream().anyMatch(point -> point.actor().core == actor.core));
        String by = rivals.stream().map(point -> point.actor().name).distinct().collect(Collectors.joining(" and "));
        text.append("\nAt ").append(Time.format(held.time())).append(", ").append(actor.name);
        text.append(preempted ? " is preempted" : by.isEmpty() ? " is delayed" : " is overtaken");
        text.append(" at ").append(place(actor, held.touch().line()));
        actor.image.debugInfo().scopesAt(held.touch().line()).stream()
                .flatMap(scope -> scope.callLine().stream())
                .forEach(line -> text.append(", from ").append(brief(line.toString())));
        text.append(by.isEmpty() ? "" : ", by " + by);
        text.append(" (").append(Hex.word(held.spot().address())).append(" waits ");
        text.append(Time.format(episode.hold().until() - held.time())).append(").\n");
        Table table = new Table();
        contested(episode.before(), rivals).ifPresent(touch -> row(table, actor, touch));
        List<Point> shown = rivals.subList(Math.max(0, rivals.size() - MOST_ACCESSES), rivals.size());
        shown.forEach(point -> row(table, point.actor(), point.touch()));
        contested(episode.after(), rivals).ifPresent(touch -> row(table, actor, touch));
        text.append(table);
    }

    private static Optional<Touch> contested(List<Touch> touches, List<Point> rivals) {
        return touches.stream()
                .filter(touch -> rivals.stream().anyMatch(rival -> rival.touch().conflictsWith(touch)))
                .findFirst()
                .or(() -> touches.stream().findFirst());
    }

    /** Those who conflict with the held actor, or else all who touched something meanwhile; each access once. */
    private static List<Point> rivals(Episode episode) {
        List<Point> conflicts = new ArrayList<>(episode.conflicts());
        if (conflicts.stream().anyMatch(point -> point.touch().kind() == Touch.Kind.CHANGE)) {
            conflicts.removeIf(point -> point.touch().kind() == Touch.Kind.REWRITE);
        }
        Set<List<Object>> seen = new HashSet<>();

        return Stream.concat(
                        conflicts.isEmpty() ? episode.meanwhile().stream().limit(MOST_ACCESSES) : conflicts.stream(),
                        episode.lostSignal().stream())
                .filter(point -> point.touch().object() != Touch.NOTHING)
                .filter(point -> seen.add(List.of(
                        point.actor(),
                        point.touch().object(),
                        point.touch().line(),
                        point.touch().kind() == Touch.Kind.READ)))
                .toList();
    }

    private void row(Table table, Actor actor, Touch touch) {
        if (touch.object() != Touch.NOTHING || touch.call() != null) {
            table.row("  " + actor.name, deed(actor, touch), brief(place(actor, touch.line())));
        }
    }

    private static String brief(String place) {
        return place.replaceFirst("^.*/", "");
    }

    private String deed(Actor actor, Touch touch) {
        if (touch.isMemory()) {
            return (touch.kind() == Touch.Kind.READ ? "reads " : "writes ")
                    + Variables.nameOf(machine, actor.image, touch.address());
        }
        Call call = Objects.requireNonNull(touch.call());
        return "calls " + call.function()
                + (touch.object() == Touch.NOTHING
                        ? ""
                        : " on " + KernelCalls.kindOf(call) + " " + (int) touch.object());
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
