package hirtos.emu.console.command;

import hirtos.emu.core.BadInputException;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** What a command accepts. It uses picocli's model and not its annotations, whose reflection slows every start. */
final class Syntax {
    static final String HELP = "--help";
    static final String VERBOSE = "--verbose";

    private static final int HELP_WIDTH = 100;
    private static final List<String> QUANTITIES = List.of("TIME", "RATE");
    private static final String UNIT = "(?i)\\p{L}?(s|Hz)";

    private final CommandSpec spec = CommandSpec.create();

    Syntax(Command command) {
        spec.name("hirtos-emu " + command.name());
        spec.usageMessage().description(command.summary()).width(HELP_WIDTH);
        spec.usageMessage().sortOptions(false).abbreviateSynopsis(true);
        spec.parser().expandAtFiles(false);
        command.declare(this);
        flag(VERBOSE, "Write diagnostics to standard error");
        spec.addOption(OptionSpec.builder("-h", HELP)
                .usageHelp(true)
                .description("Show this help")
                .build());
    }

    void flag(String name, String description) {
        spec.addOption(OptionSpec.builder(name).description(description).build());
    }

    void option(String name, String label, String description) {
        spec.addOption(valued(name, label, description).build());
    }

    void requiredOption(String name, String label, String description) {
        spec.addOption(valued(name, label, description).required(true).build());
    }

    void repeatableOption(String name, String label, String description) {
        spec.addOption(valued(name, label, description).type(String[].class).build());
    }

    /** Declares the operands; {@code arity} is a count such as {@code 1} or {@code 1..*}. */
    void operands(String label, String arity, String description) {
        spec.addPositional(PositionalParamSpec.builder()
                .paramLabel(label)
                .arity(arity)
                .index(arity.endsWith("*") ? "0..*" : "0")
                .required(!arity.startsWith("0"))
                .type(arity.endsWith("*") ? String[].class : String.class)
                .description(description)
                .build());
    }

    Arguments parse(List<String> words) {
        try {
            return new Arguments(new CommandLine(spec).parseArgs(withUnitsJoined(words)));
        } catch (ParameterException e) {
            throw new BadInputException(complaint(e), e);
        }
    }

    /** {@code --max-time 250 ms} and {@code --clock 400 MHz} need no quotes. */
    private String[] withUnitsJoined(List<String> words) {
        List<String> joined = new ArrayList<>();
        for (String word : words) {
            if (endsInBareQuantity(joined) && word.matches(UNIT)) {
                joined.add(joined.remove(joined.size() - 1) + word);
            } else {
                joined.add(word);
            }
        }
        return joined.toArray(new String[0]);
    }

    private boolean endsInBareQuantity(List<String> words) {
        if (words.isEmpty()) {
            return false;
        }
        String last = words.get(words.size() - 1);
        int equals = last.indexOf('=');
        String before = words.size() > 1 ? words.get(words.size() - 2) : "";
        OptionSpec option = spec.optionsMap().get(equals < 0 ? before : last.substring(0, equals));
        return option != null
                && QUANTITIES.contains(option.paramLabel())
                && last.substring(equals + 1).matches("[0-9.]+");
    }

    private String complaint(ParameterException failure) {
        String help = "see '" + spec.name() + " --help'";
        if (!(failure instanceof UnmatchedArgumentException unmatched)) {
            return failure.getMessage() + "; " + help;
        } else if (!unmatched.isUnknownOption()) {
            return "unexpected '" + String.join(" ", unmatched.getUnmatched())
                    + "'; put quotes round a name that has spaces, or " + help;
        }
        List<String> similar = unmatched.getSuggestions();
        return failure.getMessage() + "; "
                + (similar.isEmpty() ? help : "did you mean " + String.join(" or ", similar) + "?");
    }

    /** For the shell's completion, which is to offer these values for the option, if the command has it. */
    CommandSpec completing(String name, List<String> values) {
        OptionSpec option = spec.findOption(name);
        if (option != null) {
            spec.remove(option)
                    .addOption(option.toBuilder().completionCandidates(values).build());
        }
        return spec;
    }

    String help() {
        return new CommandLine(spec).getUsageMessage(Ansi.OFF);
    }

    private static OptionSpec.Builder valued(String name, String label, String description) {
        return OptionSpec.builder(name).type(String.class).paramLabel(label).description(description);
    }
}
