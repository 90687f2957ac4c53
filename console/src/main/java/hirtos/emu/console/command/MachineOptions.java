package hirtos.emu.console.command;

import hirtos.emu.console.load.LoadRequest;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.engine.EngineMode;

/** The options of every command that loads a machine. */
final class MachineOptions {
    private MachineOptions() {}

    static void declare(Syntax syntax) {
        syntax.option("--board", "NAME", "Default: what the image records, or else the board that fits it");
        syntax.option("--cores", "N", "Default: what the image records, or else 1");
        syntax.option("--engine", "NAME", "jit (default), bytecode or interpreter; they differ in speed only");
        SpeedOptions.declare(syntax);
        syntax.option("--files", "DIR", "The one folder whose files the guest may use through semihosting");
        syntax.option("--load-address", "ADDRESS", "Where a raw image goes and starts. Default: the start of RAM");
        syntax.flag("--check", "Evaluate the HiRTOS kernel's safety properties after each of its operations");
    }

    static LoadRequest read(String image, Arguments arguments) {
        return new LoadRequest(
                image,
                arguments.text("--board"),
                arguments.count("--cores"),
                engine(arguments.text("--engine").orElse("jit")),
                SpeedOptions.read(arguments),
                arguments.path("--files"),
                arguments.address("--load-address"),
                arguments.has("--check"));
    }

    private static EngineMode engine(String name) {
        return switch (name) {
            case "jit" -> EngineMode.JIT;
            case "bytecode" -> EngineMode.BYTECODE;
            case "interpreter" -> EngineMode.INTERPRETER;
            default -> throw new BadInputException("--engine takes jit, bytecode or interpreter, not '" + name + "'");
        };
    }
}
