package hirtos.emu.console.command;

import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.console.load.Boards;
import hirtos.emu.console.load.LoadRequest;
import hirtos.emu.console.load.Loader;
import hirtos.emu.console.run.Run;
import hirtos.emu.console.run.StatsFile;
import hirtos.emu.console.run.Verdict;
import hirtos.emu.console.trace.Traces;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.machine.Machine;
import java.util.Optional;
import org.slf4j.Logger;

/** {@code run IMAGE}. */
final class RunCommand implements Command {
    @Override
    public String name() {
        return "run";
    }

    @Override
    public String summary() {
        return "Run firmware to its end";
    }

    @Override
    public void declare(Syntax syntax) {
        syntax.operands(
                "IMAGE",
                "1",
                "An ELF, Intel HEX, ESP or raw image, a partition manifest (.toml), or the name of a bundled sample");
        MachineOptions.declare(syntax);
        RunOptions.declare(syntax);
        declareStats(syntax);
        TraceOptions.declare(syntax);
    }

    static void declareStats(Syntax syntax) {
        syntax.option("--stats", "FILE", "Write the exit status, simulated time and each core's counts as JSON");
    }

    @Override
    public int execute(Arguments arguments, Terminal terminal, Logger log) {
        LoadRequest request = MachineOptions.read(arguments.operands().get(0), arguments);
        Run run = new Run(RunOptions.read(arguments), terminal, log);
        Optional<StatsFile> stats =
                arguments.path("--stats").map(path -> StatsFile.create(path, request.image(), terminal));
        int status = ExitStatus.INTERNAL_ERROR;
        Machine machine = null;
        try {
            machine = new Loader(Boards.standard(), log).load(request, run);
            RunOptions.applySchedule(arguments, machine);
            Optional<Traces> traces = TraceOptions.start(arguments, machine, request.image(), terminal);
            try {
                Verdict verdict = run.toEnd(machine);
                verdict.report().ifPresent(terminal::say);
                status = verdict.status();
            } finally {
                if (traces.isPresent()) {
                    traces.get().close();
                }
            }
        } catch (BadInputException e) {
            status = ExitStatus.BAD_INPUT;
            throw e;
        } finally {
            if (stats.isPresent()) {
                stats.get().write(status, machine);
            }
        }
        return status;
    }
}
