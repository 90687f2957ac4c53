package hirtos.emu.console.command;

import hirtos.emu.console.explore.Schedule;
import hirtos.emu.console.run.RunRules;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.time.Time;
import java.util.List;
import java.util.Optional;

/** The options of every command that runs a machine to its end and judges the run. */
final class RunOptions {
    private static final String SCHEDULE = "--schedule";

    private RunOptions() {}

    static void declare(Syntax syntax) {
        syntax.option("--max-time", "TIME", "End with status 124 at this simulated time, such as 250ms");
        declareTexts(syntax);
        syntax.flag("--realtime", "Keep simulated time from running ahead of the wall clock");
        syntax.option(SCHEDULE, "TOKEN", "Replay a run that 'explore' found to fail");
    }

    static void declareTexts(Syntax syntax) {
        syntax.option("--expect", "TEXT", "End with status 0 when the guest prints TEXT, and fail if it never does");
        syntax.repeatableOption("--fail-on", "TEXT", "End with status 1 when the guest prints TEXT; may be repeated");
    }

    /** The machine must not have run yet. */
    static void applySchedule(Arguments arguments, Machine machine) {
        Optional<Schedule> schedule = schedule(arguments);
        if (schedule.isPresent()) {
            schedule.get().applyTo(machine);
        }
    }

    private static Optional<Schedule> schedule(Arguments arguments) {
        return arguments.has(SCHEDULE) ? arguments.text(SCHEDULE).map(Schedule::parse) : Optional.empty();
    }

    static RunRules read(Arguments arguments) {
        for (String option : List.of("--expect", "--fail-on")) {
            if (arguments.all(option).contains("")) {
                throw new BadInputException(option + " needs some text to look for");
            }
        }
        Optional<Schedule> schedule = schedule(arguments);
        long limit = schedule.isPresent() ? schedule.get().limit().orElse(Time.HORIZON) : Time.HORIZON;
        return new RunRules(
                arguments.time("--max-time").orElse(limit),
                arguments.text("--expect"),
                arguments.all("--fail-on"),
                arguments.has("--realtime"));
    }
}
