package hirtos.emu.console.command;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.machine.Speeds;
import hirtos.emu.core.machine.Speeds.Wait;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code --clock} and {@code --wait-states}. */
final class SpeedOptions {
    private static final String CLOCK = "--clock";
    private static final String WAITS = "--wait-states";
    private static final long LEAST_KILOHERTZ = 1_000;
    private static final long MOST_KILOHERTZ = 4_000_000;

    private SpeedOptions() {}

    static void declare(Syntax syntax) {
        syntax.option(CLOCK, "RATE", "The cores' clock, such as 400MHz. Default: the board's");
        syntax.repeatableOption(WAITS, "KIND=N,...", "Cycles of waiting for data, fetch, tcm, peripheral or flash");
    }

    static Speeds read(Arguments arguments) {
        Map<Wait, Integer> waits = new EnumMap<>(Wait.class);
        for (String list : arguments.all(WAITS)) {
            for (String setting : list.split(",", -1)) {
                Wait kind = kindOf(setting);
                waits.put(kind, cycles(kind, setting.substring(setting.indexOf('=') + 1)));
            }
        }
        Optional<String> clock = arguments.text(CLOCK);
        return new Speeds(clock.isPresent() ? OptionalLong.of(hertz(clock.get())) : OptionalLong.empty(), waits);
    }

    private static Wait kindOf(String setting) {
        for (Wait kind : Wait.values()) {
            if (setting.startsWith(kind + "=")) {
                return kind;
            }
        }
        throw new BadInputException(
                WAITS + " takes data=N, fetch=N, tcm=N, peripheral=N or flash=N, not '" + setting + "'");
    }

    private static int cycles(Wait kind, String text) {
        if (!text.matches("[0-9]{1,9}") || Integer.parseInt(text) > kind.most) {
            throw new BadInputException(WAITS + ": " + kind + " takes 0 to " + kind.most + ", not '" + text + "'");
        }
        return Integer.parseInt(text);
    }

    /** A whole number of kilohertz has a period that a clock can hold exactly. */
    private static long hertz(String text) {
        Matcher rate =
                Pattern.compile("(?i)([0-9]{1,10}(?:\\.[0-9]+)?) ?([kMG]?)Hz").matcher(text);
        if (rate.matches()) {
            int zeroes = switch (rate.group(2)) {
                case "" -> -3;
                case "k", "K" -> 0;
                case "m", "M" -> 3;
                default -> 6;
            };
            BigDecimal kilohertz = new BigDecimal(rate.group(1)).movePointRight(zeroes);
            long whole = kilohertz.longValue();
            if (kilohertz.stripTrailingZeros().scale() <= 0 && whole >= LEAST_KILOHERTZ && whole <= MOST_KILOHERTZ) {
                return 1000 * whole;
            }
        }
        throw new BadInputException(
                CLOCK + " takes a rate from 1MHz to 4GHz in whole kilohertz, such as 400MHz, not '" + text + "'");
    }
}
