package hirtos.emu.console.command;

import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.kernel.project.Project;
import java.nio.file.Path;
import java.util.Optional;
import org.slf4j.Logger;

/** {@code new DIR --board B}. */
final class NewCommand implements Command {
    @Override
    public String name() {
        return "new";
    }

    @Override
    public String summary() {
        return "Write a starter project, with the SDK, Make and CMake builds, a test and a CI job";
    }

    @Override
    public void declare(Syntax syntax) {
        syntax.operands("DIR", "1", "The project's folder. No file that is already there is replaced");
        syntax.requiredOption("--board", "NAME", "The board to build for");
    }

    @Override
    public int execute(Arguments arguments, Terminal terminal, Logger log) {
        Path folder = Path.of(arguments.operands().get(0));
        Optional<String> launcher = Optional.ofNullable(System.getProperty("hirtos.launcher"));
        new Project(arguments.text("--board").orElseThrow(), launcher).write(folder);
        terminal.say("wrote a project in " + folder.toAbsolutePath().normalize() + "; run 'make test' there");
        return ExitStatus.SUCCESS;
    }
}
