package hirtos.emu.console.command;

import hirtos.emu.console.io.ExitStatus;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.memory.Range;
import hirtos.emu.kernel.sdk.BuildRequest;
import hirtos.emu.kernel.sdk.SdkBuild;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;

/** {@code build --board B -o OUT.elf SOURCE... [-- COMPILER-ARGUMENT...]}. */
final class BuildCommand implements Command {
    private static final String END_OF_OPTIONS = "--";

    @Override
    public String name() {
        return "build";
    }

    @Override
    public String summary() {
        return "Compile C, C++ or assembly against the HiRTOS SDK";
    }

    @Override
    public void declare(Syntax syntax) {
        syntax.operands("SOURCE", "1..*", "Files to compile and link. Anything after -- goes to the compiler as it is");
        syntax.requiredOption("--board", "NAME", "The board to build for");
        syntax.requiredOption("-o", "FILE", "The ELF file to write");
        syntax.option("--cores", "N", "The core count that the image records. Default: 1");
        syntax.option("--base", "ADDRESS", "Link for the memory that starts here, such as a partition's. Needs --size");
        syntax.option("--size", "BYTES", "The size of that memory");
        syntax.repeatableOption("-D", "MACRO", "Define a macro, as in -DNAME or -DNAME=VALUE");
        syntax.repeatableOption("-I", "DIR", "Look for headers here too");
        syntax.repeatableOption("-O", "LEVEL", "Optimisation level, as in -Os. Default: -O2");
    }

    /** To GCC a bare {@code -O} is {@code -O1}, and does not take the next word. */
    @Override
    public List<String> normalize(List<String> words) {
        return words.stream().map(word -> word.equals("-O") ? "-O1" : word).toList();
    }

    @Override
    public int execute(Arguments arguments, Terminal terminal, Logger log) {
        List<String> options = new ArrayList<>();
        for (String option : List.of("-D", "-I", "-O")) {
            arguments.all(option).forEach(value -> options.add(option + value));
        }
        List<String> typed = arguments.words();
        List<String> extra = typed.contains(END_OF_OPTIONS)
                ? typed.subList(typed.indexOf(END_OF_OPTIONS) + 1, typed.size())
                : List.of();
        List<String> operands = arguments.operands();
        List<String> sources = operands.subList(0, Math.max(0, operands.size() - extra.size()));
        BuildRequest request = new BuildRequest(
                arguments.text("--board").orElseThrow(),
                arguments.count("--cores").orElse(1),
                arguments.path("-o").orElseThrow(),
                sources.stream().map(Path::of).toList(),
                options,
                extra,
                memory(arguments));
        log.debug("Building {}", request);
        try {
            SdkBuild.build(request, terminal.err());
        } catch (BadInputException e) {
            // Ctrl-C also reaches the compiler, whose failure is then not its own.
            throw terminal.interruption().isDone()
                    ? new BadInputException("interrupted, so " + request.output() + " was not written", e)
                    : e;
        }
        return ExitStatus.SUCCESS;
    }

    private static Optional<Range> memory(Arguments arguments) {
        Optional<Integer> base = arguments.address("--base");
        Optional<Integer> size = arguments.address("--size");
        if (base.isPresent() != size.isPresent()) {
            throw new BadInputException("--base and --size go together, as in --base 0x4000_0000 --size 0x100_0000");
        }
        return base.map(start -> Range.of(start, Integer.toUnsignedLong(size.orElseThrow())));
    }
}
