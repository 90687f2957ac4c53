package hirtos.emu.riscv.esp32c3.rom;

import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/** {@code <string.h>}. A length is unsigned, and one that is too long ends in a fault where memory does. */
final class StringFunctions {
    private static final int UNLIMITED = -1;

    private StringFunctions() {}

    static void declare(Library rom) {
        rom.procedure("memset", 10, c -> fill(c, c.arg(0), c.arg(1), c.arg(2)));
        rom.procedure("bzero", 10, c -> fill(c, c.arg(0), 0, c.arg(1)));
        rom.procedure("memcpy memmove", 10, c -> move(c, c.arg(0), c.arg(1), c.arg(2)));
        rom.function("memccpy", 8, c -> {
            int found = find(c, c.arg(1), c.arg(2), c.arg(3));
            move(c, c.arg(0), c.arg(1), found == 0 ? c.arg(3) : found - c.arg(1) + 1);
            return found == 0 ? 0 : c.arg(0) + found - c.arg(1) + 1;
        });
        rom.function("memcmp __gcc_bcmp", 8, c -> compare(c, c.arg(2), false, b -> b));
        rom.function("strcmp strcoll", 8, c -> compare(c, UNLIMITED, true, b -> b));
        rom.function("strncmp", 8, c -> compare(c, c.arg(2), true, b -> b));
        rom.function("strcasecmp", 8, c -> compare(c, UNLIMITED, true, StandardFunctions::lower));
        rom.function("strncasecmp", 8, c -> compare(c, c.arg(2), true, StandardFunctions::lower));
        rom.function("strlen", 6, c -> length(c, 0));
        rom.function("strnlen", 6, c -> c.length(c.arg(0), c.arg(1)));
        declareCopies(rom);
        declareSearches(rom);
    }

    private static void declareCopies(Library rom) {
        rom.procedure("strcpy", 8, c -> copy(c, c.arg(0), UNLIMITED));
        rom.procedure("strcat", 8, c -> copy(c, c.arg(0) + length(c, 0), UNLIMITED));
        rom.procedure("strncat", 8, c -> copy(c, c.arg(0) + length(c, 0), c.arg(2)));
        rom.procedure("strncpy", 8, c -> {
            int length = c.length(c.arg(1), c.arg(2));
            move(c, c.arg(0), c.arg(1), length);
            fill(c, c.arg(0) + length, 0, c.arg(2) - length);
        });
        rom.function("strlcpy", 8, c -> append(c, 0));
        rom.function("strlcat", 8, c -> append(c, c.length(c.arg(0), c.arg(2))));
        rom.procedure("strlwr", 6, c -> convert(c, StandardFunctions::lower));
        rom.procedure("strupr", 6, c -> convert(c, StandardFunctions::upper));
    }

    private static void declareSearches(Library rom) {
        rom.function("memchr", 6, c -> find(c, c.arg(0), c.arg(1), c.arg(2)));
        rom.function("strchr", 6, c -> find(c, c.arg(0), c.arg(1), length(c, 0) + 1));
        rom.function("memrchr", 6, c -> findLast(c, c.arg(2)));
        rom.function("strrchr", 6, c -> findLast(c, length(c, 0) + 1));
        rom.function("strstr", 12, c -> search(c, b -> b));
        rom.function("strcasestr", 12, c -> search(c, StandardFunctions::lower));
        rom.function("strspn", 8, c -> span(c, c.arg(0), true));
        rom.function("strcspn", 8, c -> span(c, c.arg(0), false));
        rom.function("strsep", 12, c -> c.word(c.arg(0)) == 0 ? 0 : cut(c, c.word(c.arg(0)), c.arg(0)));
        rom.function("strtok_r", 12, c -> {
            int rest = c.arg(0) == 0 ? c.word(c.arg(2)) : c.arg(0);
            int token = rest == 0 ? 0 : rest + span(c, rest, true);
            if (token == 0 || c.at(token) == 0) {
                c.setWord(c.arg(2), 0);
                return 0;
            }
            return cut(c, token, c.arg(2));
        });
    }

    private static int length(Call call, int argument) {
        return call.length(call.arg(argument), UNLIMITED);
    }

    private static void fill(Call call, int to, int value, int count) {
        int done = 0;
        while (done != count) {
            int size = (to + done) % 4 == 0 && (count - done) >>> 2 != 0 ? 4 : 1;
            call.store(to + done, size, (value & 0xFF) * 0x0101_0101);
            done += size;
        }
    }

    /** By words where both are aligned, as some devices need; and backwards if that keeps the source whole. */
    static void move(Call call, int to, int from, int count) {
        boolean backwards = to != from && Integer.compareUnsigned(to - from, count) < 0;
        int done = 0;
        while (done != count) {
            int word = backwards ? count - done - 4 : done;
            int size = ((to + word) | (from + word)) % 4 == 0 && (count - done) >>> 2 != 0 ? 4 : 1;
            int offset = backwards ? count - done - size : done;
            call.store(to + offset, size, call.load(from + offset, size));
            done += size;
        }
    }

    /** Copies at most {@code limit} characters of the second argument, and ends them. */
    private static void copy(Call call, int to, int limit) {
        int length = call.length(call.arg(1), limit);
        move(call, to, call.arg(1), length);
        call.put(to + length, 0);
    }

    private static int append(Call call, int used) {
        int wanted = used + length(call, 1);
        if (used != call.arg(2)) {
            copy(call, call.arg(0) + used, call.arg(2) - used - 1);
        }
        return wanted;
    }

    private static void convert(Call call, IntUnaryOperator change) {
        for (int at = call.arg(0); call.at(at) != 0; at++) {
            call.put(at, change.applyAsInt(call.at(at)));
        }
    }

    private static int compare(Call call, int limit, boolean strings, IntUnaryOperator folded) {
        for (int i = 0; i != limit; i++) {
            int left = folded.applyAsInt(call.at(call.arg(0) + i));
            int right = folded.applyAsInt(call.at(call.arg(1) + i));
            if (left != right || (strings && left == 0)) {
                return left - right;
            }
        }
        return 0;
    }

    private static int find(Call call, int start, int value, int count) {
        for (int i = 0; i != count; i++) {
            if (call.at(start + i) == (value & 0xFF)) {
                return start + i;
            }
        }
        return 0;
    }

    private static int findLast(Call call, int count) {
        for (int i = count - 1; i != -1; i--) {
            if (call.at(call.arg(0) + i) == (call.arg(1) & 0xFF)) {
                return call.arg(0) + i;
            }
        }
        return 0;
    }

    /** Knuth, Morris and Pratt's, since the plain way could take the host hours over a large memory. */
    private static int search(Call call, IntUnaryOperator folded) {
        int[] needle = call.text(call.arg(1), UNLIMITED).chars().map(folded).toArray();
        int[] fallback = new int[needle.length + 1];
        for (int i = 1; i < needle.length; i++) {
            fallback[i + 1] = advance(needle, fallback, fallback[i], needle[i]);
        }
        int at = call.arg(0);
        int matched = 0;
        while (matched < needle.length) {
            int character = call.at(at++);
            if (character == 0) {
                return 0;
            }
            matched = advance(needle, fallback, matched, folded.applyAsInt(character));
        }
        return at - matched;
    }

    private static int advance(int[] needle, int[] fallback, int matched, int character) {
        int kept = matched;
        while (kept > 0 && needle[kept] != character) {
            kept = fallback[kept];
        }
        return needle[kept] == character ? kept + 1 : 0;
    }

    /** How many characters from {@code start} are, or are not, among those of the second argument. */
    private static int span(Call call, int start, boolean among) {
        BitSet set = new BitSet();
        call.text(call.arg(1), UNLIMITED).chars().forEach(set::set);
        int at = start;
        for (int c = call.at(at); c != 0 && set.get(c) == among; c = call.at(at)) {
            at++;
        }
        return at - start;
    }

    /** Ends the token at its first separator, and leaves what follows, if anything does, at {@code rest}. */
    private static int cut(Call call, int token, int rest) {
        int end = token + span(call, token, false);
        boolean last = call.at(end) == 0;
        if (!last) {
            call.put(end, 0);
        }
        call.setWord(rest, last ? 0 : end + 1);
        return token;
    }
}
