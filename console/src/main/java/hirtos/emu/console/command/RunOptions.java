package hirtos.emu.console.command;

import hirtos.emu.console.run.RunRules;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.time.Time;
import java.util.List;

/** The options of every command that runs a machine to its end and judges the run. */
final class RunOptions {
    private RunOptions() {}

    static void declare(Syntax syntax) {
        syntax.option("--max-time", "TIME", "End with status 124 at this simulated time, such as 250ms");
        syntax.option("--expect", "TEXT", "End with status 0 when the guest prints TEXT, and fail if it never does");
        syntax.repeatableOption("--fail-on", "TEXT", "End with status 1 when the guest prints TEXT; may be repeated");
        syntax.flag("--realtime", "Keep simulated time from running ahead of the wall clock");
    }

    static RunRules read(Arguments arguments) {
        for (String option : List.of("--expect", "--fail-on")) {
            if (arguments.all(option).contains("")) {
                throw new BadInputException(option + " needs some text to look for");
            }
        }
        return new RunRules(
                arguments.time("--max-time").orElse(Time.HORIZON),
                arguments.text("--expect"),
                arguments.all("--fail-on"),
                arguments.has("--realtime"));
    }
}
