package hirtos.emu.console.explore;

import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.core.engine.Hold;
import hirtos.emu.core.time.Time;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;

/** {@code explore}, from the undisturbed run to the report. */
public final class Explorer {
    private static final int USUAL_RUNS = 500;
    private static final int FEWEST_RUNS = 50;

    /** With no number of runs given, about this many instructions are run at most. */
    private static final long USUAL_WORK = 20_000_000_000L;

    private final Subject subject;
    private final Settings settings;
    private final Terminal terminal;
    private final String replay;
    private boolean warns = true;

    /** {@code replay} is the image and the options that {@code run} needs too, as they are typed. */
    public Explorer(Subject subject, Settings settings, Terminal terminal, String replay) {
        this.subject = subject;
        this.settings = settings;
        this.terminal = terminal;
        this.replay = replay;
    }

    /** Gives the exit status. */
    public int explore() {
        try {
            return search();
        } catch (CancellationException e) {
            terminal.say("interrupted");
            return subject.interruption().getNow(ExitStatus.FAILURE);
        }
    }

    private int search() {
        Set<String> warned = new HashSet<>();
        Runner runner = new Runner(subject, warning -> {
            if (warns && warned.add(warning)) {
                terminal.say(warning);
            }
        });
        Schedule blank = Schedule.of(runner.machine, OptionalLong.empty(), List.of());
        Horizon horizon = Horizon.find(runner, subject.rules());
        warns = false;
        Story story = new Story(runner);
        if (horizon.fails(horizon.plain())) {
            Finding finding = new Finding(0, List.of(), horizon.plain(), List.of(), false);
            return fail("The firmware fails with no disturbance at all.\n" + story.tell(finding), finding, blank);
        }
        if (horizon.endless() && horizon.asked().isEmpty()) {
            terminal.say("the firmware does not end, so its first "
                    + Time.format(horizon.plain().time()) + " is explored; --max-time or --expect says how far to go");
        }
        Lookout lookout = new Lookout(new Runner(subject, warning -> {}), horizon);
        Scene plain = lookout.survey();
        Strategy strategy = new Strategy(plain, horizon, settings);
        int runs = settings.runs().orElse(usualRuns(horizon.plain()));
        Search search = new Search(settings, runs);
        List<Supplier<Worker>> workers = new ArrayList<>();
        workers.add(() -> new Worker(subject, horizon, plain, strategy, runner, lookout));
        int jobs = subject.request().files().isPresent() ? 1 : Math.min(settings.jobs(), search.share());
        while (workers.size() < jobs) {
            workers.add(() -> new Worker(subject, horizon, plain, strategy, new Runner(subject, warning -> {}), null));
        }
        try (Progress progress = new Progress(terminal, search.share())) {
            search.perform(workers, () -> progress.show(search.done()));
        }
        if (subject.interruption().isDone()) {
            throw new CancellationException();
        }
        Optional<Finding> failure = search.firstFailure();
        if (failure.isPresent()) {
            Finding finding = failure.get();
            return fail(
                    "Run " + finding.run() + " of " + runs + " fails" + (finding.isLateness() ? " for lateness" : "")
                            + ", with " + count(finding.holds().size(), "disturbance") + ".\n" + story.tell(finding),
                    finding,
                    blank);
        }
        return pass(search, strategy, story);
    }

    private static int usualRuns(Ending plain) {
        return (int) Math.max(FEWEST_RUNS, Math.min(USUAL_RUNS, USUAL_WORK / (1 + plain.instructions())));
    }

    private int pass(Search search, Strategy strategy, Story story) {
        String text = "No race found in " + count(search.done(), "run") + " (seed " + settings.seed() + "), "
                + (settings.uniform()
                        ? "disturbed at random instants"
                        : "aimed at " + count(strategy.contested(), "place") + " where accesses conflict")
                + ".\n";
        return terminal.answer(text
                + strategy.outOfReach()
                        .map(length -> "One read-modify-write was not tried, as its rival is " + Time.format(length)
                                + " away. A longer --max-delay would reach it.\n")
                        .orElse("")
                + search.firstLate()
                        .map(finding -> "The firmware relies on timing: " + count(search.lateRuns(), "run")
                                + " did not pass, but only for lateness, wherever the time was lost.\n"
                                + story.lateness(finding) + "--deadlines counts such runs, and shows the first.\n")
                        .orElse(""));
    }

    private int fail(String report, Finding finding, Schedule blank) {
        Ending ending = finding.ending();
        OptionalLong limit = ending.timedOut() ? OptionalLong.of(ending.time()) : OptionalLong.empty();
        List<Hold> holds = finding.holds();
        String token = new Schedule(blank.image(), blank.board(), limit, holds).token();
        terminal.answer(report + "\nTo replay it" + (subject.input().isEmpty() ? "" : ", with the same input")
                + " ('console' in place of 'run' can step back from the failure):\n  hirtos-emu run "
                + replay + " --schedule " + token + "\n");
        return ExitStatus.FAILURE;
    }

    private static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
