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
    private static final List<String> MEASURES = List.of("TIME", "RATE");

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
            return new Arguments(
                    new CommandLine(spec).parseArgs(withUnitsJoined(words).toArray(new String[0])));
        } catch (ParameterException e) {
            List<String> similar = e instanceof UnmatchedArgumentException unmatched && unmatched.isUnknownOption()
                    ? unmatched.getSuggestions()
                    : List.of();
            String remedy = similar.isEmpty()
                    ? "see '" + spec.name() + " --help'"
                    : "did you mean " + String.join(" or ", similar) + "?";
            throw new BadInputException(e.getMessage() + "; " + remedy, e);
        }
    }

    /** The unit of a time or a rate may be a word of its own, as in {@code --max-time 250 ms}. */
    private List<String> withUnitsJoined(List<String> words) {
        List<String> joined = new ArrayList<>();
        for (int i = 0; i < words.size(); i++) {
            OptionSpec option = i < 2 ? null : spec.optionsMap().get(words.get(i - 2));
            boolean isUnit = option != null
                    && MEASURES.contains(option.paramLabel())
                    && words.get(i - 1).matches("[0-9.]+")
                    && words.get(i).matches("(?i)\\p{L}?(s|Hz)");
            joined.add(isUnit ? joined.remove(joined.size() - 1) + words.get(i) : words.get(i));
        }
        return joined;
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
