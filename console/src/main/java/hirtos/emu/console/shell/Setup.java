package hirtos.emu.console.shell;

import hirtos.emu.console.io.Terminal;
import hirtos.emu.console.load.LoadRequest;
import hirtos.emu.console.run.RunRules;
import hirtos.emu.console.trace.Traces;
import hirtos.emu.core.machine.Machine;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiFunction;

/**
 * What {@code load} was asked for.
 *
 * @param traces starts the recordings that its options name, if they name any
 * @param stats where the counts go when the machine is given up
 */
public record Setup(
        LoadRequest request,
        RunRules rules,
        Optional<Path> stats,
        BiFunction<Machine, Terminal, Optional<Traces>> traces) {}
