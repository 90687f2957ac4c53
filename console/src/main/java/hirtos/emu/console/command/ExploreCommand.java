package hirtos.emu.console.command;

import hirtos.emu.console.explore.Explorer;
import hirtos.emu.console.explore.Settings;
import hirtos.emu.console.explore.Subject;
import hirtos.emu.console.io.Shard;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.console.load.Boards;
import hirtos.emu.console.load.Loader;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.time.Time;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.slf4j.Logger;

/** {@code explore IMAGE}. */
final class ExploreCommand implements Command {
    private static final long USUAL_DELAY = 250 * Time.MILLISECOND;
    private static final int MOST_INPUT = 1 << 20;

    /** The options that say how to search, which a replay does without. */
    private static final Set<String> OWN =
            Set.of("--runs", "--seed", "--shard", "--jobs", "--max-delay", "--deadlines", "--uniform", Syntax.VERBOSE);

    @Override
    public String name() {
        return "explore";
    }

    @Override
    public String summary() {
        return "Find races, by running firmware under many legal schedules";
    }

    @Override
    public void declare(Syntax syntax) {
        syntax.operands("IMAGE", "1", "As for 'run'");
        syntax.option("--runs", "N", "How many schedules to try. Default: 500, or fewer of a long program");
        syntax.option("--seed", "N", "Chooses the schedules. Default: 1");
        syntax.option("--shard", "I/N", "Try only the I-th of N equal shares, counting from 1");
        syntax.option("--jobs", "N", "How many run at once. Default: one for each processor");
        syntax.option("--max-delay", "TIME", "How late one instruction may be. Default: 250ms");
        syntax.flag("--deadlines", "Also fail if the firmware fails merely for being late");
        syntax.flag("--uniform", "Disturb at uniformly random instants, without aiming");
        MachineOptions.declare(syntax);
        syntax.option("--max-time", "TIME", "How much of firmware that never exits to explore; else when it has hung");
        RunOptions.declareTexts(syntax);
    }

    @Override
    public int execute(Arguments arguments, Terminal terminal, Logger log) {
        long delay = arguments.time("--max-delay").orElse(USUAL_DELAY);
        if (delay < Time.MICROSECOND) {
            throw new BadInputException("--max-delay must be at least 1us");
        }
        Settings settings = new Settings(
                arguments.count("--runs"),
                arguments.natural("--seed").orElse(1L),
                Shard.parse(arguments.text("--shard").orElse("1/1")),
                Math.min(
                        arguments.count("--jobs").orElse(Integer.MAX_VALUE),
                        Runtime.getRuntime().availableProcessors()),
                delay,
                arguments.has("--deadlines"),
                arguments.has("--uniform"));
        String image = arguments.operands().get(0);
        Subject subject = new Subject(
                new Loader(Boards.standard(), log),
                MachineOptions.read(image, arguments),
                RunOptions.read(arguments),
                waitingInput(terminal),
                terminal.interruption());
        return new Explorer(subject, settings, terminal, replayWords(image, arguments)).explore();
    }

    private static String replayWords(String image, Arguments arguments) {
        List<String> words = new ArrayList<>(List.of(image));
        for (String option : arguments.options()) {
            if (option.equals("--check")) {
                words.add(option);
            } else if (!OWN.contains(option)) {
                arguments.all(option).forEach(value -> words.addAll(List.of(option, value)));
            }
        }
        return words.stream()
                .map(word -> word.matches("[\\w./=:,+-]+") ? word : "'" + word.replace("'", "'\\''") + "'")
                .collect(Collectors.joining(" "));
    }

    /** Only what has arrived already: an open and silent stream must not hold up the search. */
    private static String waitingInput(Terminal terminal) {
        ByteArrayOutputStream input = new ByteArrayOutputStream();
        try {
            for (int ready = terminal.in().available();
                    ready > 0;
                    ready = terminal.in().available()) {
                byte[] portion = terminal.in().readNBytes(Math.min(ready, MOST_INPUT));
                input.writeBytes(portion);
                if (input.size() > MOST_INPUT) {
                    throw new BadInputException("standard input is over 1 MiB, the most that each run can be given");
                }
                if (portion.length == 0) {
                    break;
                }
            }
        } catch (IOException e) {
            // Some devices cannot tell what has arrived.
            return "";
        }
        return input.toString(StandardCharsets.ISO_8859_1);
    }
}
