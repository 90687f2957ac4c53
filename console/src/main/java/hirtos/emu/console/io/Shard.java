package hirtos.emu.console.io;

import hirtos.emu.core.BadInputException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One of {@code count} machines of a farm, numbered from 1. Work is dealt out to them in turn. */
public record Shard(int number, int count) {
    private static final Pattern FORM = Pattern.compile("([1-9][0-9]{0,8})/([1-9][0-9]{0,8})");

    public static Shard parse(String choice) {
        Matcher parts = FORM.matcher(choice);
        if (!parts.matches() || Integer.parseInt(parts.group(1)) > Integer.parseInt(parts.group(2))) {
            throw new BadInputException("--shard takes I/N with I from 1 to N, such as 2/4, not '" + choice + "'");
        }
        return new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
    }
}
