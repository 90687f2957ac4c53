package hirtos.emu.console.command;

import hirtos.emu.console.io.OutputFile;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.time.Time;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** What the user typed after a command's name. */
final class Arguments {
    private final ParseResult parsed;
    private final Path folder;
    private final Optional<Arguments> defaults;

    Arguments(ParseResult parsed) {
        this(parsed, Path.of(""), Optional.empty());
    }

    private Arguments(ParseResult parsed, Path folder, Optional<Arguments> defaults) {
        this.parsed = parsed;
        this.folder = folder;
        this.defaults = defaults;
    }

    /** The same words, as they are meant in a script in {@code other}. Options that they lack come from {@code given}. */
    Arguments inScript(Path other, Optional<Arguments> given) {
        return new Arguments(parsed, other, given);
    }

    private Arguments holderOf(String option) {
        return parsed.hasMatchedOption(option) ? this : defaults.orElse(this);
    }

    List<String> words() {
        return parsed.originalArgs();
    }

    /** The names of those that were given, in order. */
    List<String> options() {
        return parsed.matchedOptions().stream()
                .map(OptionSpec::longestName)
                .distinct()
                .toList();
    }

    boolean has(String option) {
        return holderOf(option).parsed.hasMatchedOption(option);
    }

    List<String> all(String option) {
        OptionSpec matched = holderOf(option).parsed.matchedOption(option);
        return matched == null ? List.of() : matched.originalStringValues();
    }

    Optional<String> text(String option) {
        List<String> values = all(option);
        return values.isEmpty() ? Optional.empty() : Optional.of(values.get(0));
    }

    Optional<Path> path(String option) {
        return text(option).map(name -> OutputFile.resolve(holderOf(option).folder, name));
    }

    Optional<Integer> count(String option) {
        return text(option).map(text -> (int) number(option, text, 1, Integer.MAX_VALUE, "a whole number from 1"));
    }

    Optional<Long> natural(String option) {
        return text(option).map(text -> number(option, text, 0, Long.MAX_VALUE, "a whole number from 0"));
    }

    Optional<Integer> address(String option) {
        return text(option).map(text -> (int) number(option, text, 0, 0xFFFF_FFFFL, "an address such as 0x80000000"));
    }

    /** In picoseconds. */
    Optional<Long> time(String option) {
        try {
            return text(option).map(Time::parse);
        } catch (BadInputException e) {
            throw new BadInputException(option + ": " + e.getMessage(), e);
        }
    }

    List<String> operands() {
        List<? extends ArgSpec> matched = parsed.matchedPositionals();
        return matched.isEmpty() ? List.of() : matched.get(0).originalStringValues();
    }

    private static long number(String option, String text, long least, long most, String wanted) {
        String digits = text.replace("_", "").toLowerCase(Locale.ROOT);
        String complaint = option + " takes " + wanted + ", not '" + text + "'";
        try {
            long value = digits.startsWith("0x") ? Long.parseLong(digits.substring(2), 16) : Long.parseLong(digits);
            if (value < least || value > most) {
                throw new BadInputException(complaint);
            }
            return value;
        } catch (NumberFormatException e) {
            throw new BadInputException(complaint, e);
        }
    }
}
