package hirtos.emu.console.fuzz;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Spoils good input a little, so that most of it still gets deep into its parser. */
record Mutator(Random random) {
    private static final List<Integer> EDGES =
            List.of(0, 1, 2, 0x7F, 0x80, 0xFF, 0xFFFF, 0x7FFF_FFFF, 0x8000_0000, 0xFFFF_FFF0, -1);
    private static final List<String> ODD_WORDS = List.of(
            "0",
            "1",
            "-1",
            "63",
            "64",
            "2147483647",
            "2147483648",
            "0xffffffff",
            "0x7fffffffffffffff",
            "18446744073709551616",
            "1e999",
            ".",
            "\"",
            "'",
            "\\",
            "\0",
            "é",
            "😀",
            "",
            " ",
            "(",
            "[",
            "{",
            "#",
            "/",
            "$");

    <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    /** Changes a few bytes or words from {@code from} up to {@code to}, in a copy. */
    byte[] bytes(byte[] good, int from, int to) {
        byte[] bad = good.clone();
        for (int left = 1 + random.nextInt(6); left > 0; left--) {
            int at = from + random.nextInt(to - from);
            switch (random.nextInt(4)) {
                case 0 -> bad[at] ^= (byte) (1 << random.nextInt(8));
                case 1 -> bad[at] = (byte) random.nextInt();
                case 2 -> bad[at] = good[from + random.nextInt(to - from)];
                default -> {
                    int edge = oneOf(EDGES);
                    for (int i = 0; i < 4 && (at & ~3) + i < to; i++) {
                        bad[(at & ~3) + i] = (byte) (edge >> (8 * i));
                    }
                }
            }
        }
        return random.nextInt(20) == 0 ? Arrays.copyOf(bad, random.nextInt(bad.length)) : bad;
    }

    /** Drops, repeats and replaces words and signs, with odd ones and with those of {@code others}. */
    byte[] text(String good, List<String> others) {
        List<String> parts = parts(good);
        for (int left = 1 + random.nextInt(3); left > 0; left--) {
            int at = random.nextInt(parts.size());
            String word = random.nextBoolean() ? oneOf(ODD_WORDS) : oneOf(parts(oneOf(others)));
            switch (random.nextInt(5)) {
                case 0 -> parts.add(at, word);
                case 1 -> parts.set(at, parts.get(at).repeat(random.nextInt(4)));
                default -> parts.set(at, word);
            }
        }
        return String.join("", parts).getBytes(StandardCharsets.UTF_8);
    }

    private static List<String> parts(String text) {
        return new ArrayList<>(Arrays.asList(text.split("(?<=\\W)|(?=\\W)", -1)));
    }
}
