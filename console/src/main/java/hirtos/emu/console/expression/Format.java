package hirtos.emu.console.expression;

import hirtos.emu.core.BadInputException;
import java.util.Arrays;

/** How to print the scalars of a value: the letter in {@code print/x}. */
public enum Format {
    NATURAL(""),
    HEX("x"),
    PADDED_HEX("z"),
    SIGNED("d"),
    UNSIGNED("u"),
    OCTAL("o"),
    BINARY("t"),
    CHARACTER("c"),
    ADDRESS("a");

    private final String letter;

    Format(String letter) {
        this.letter = letter;
    }

    public static Format of(String letter) {
        return Arrays.stream(values())
                .filter(format -> format.letter.equals(letter))
                .findFirst()
                .orElseThrow(
                        () -> new BadInputException("unknown format /" + letter + "; use x, z, d, u, o, t, c or a"));
    }
}
