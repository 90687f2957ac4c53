package hirtos.emu.riscv.esp32c3.rom;

import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** {@code <ctype.h>}, {@code <stdlib.h>} and {@code <setjmp.h>}, as far as they need no heap and no {@code errno}. */
final class StandardFunctions {
    /** The registers in a {@code jmp_buf}, in order: ra, s0 to s11, sp. */
    private static final List<Integer> SAVED = List.of(1, 8, 9, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 2);

    private StandardFunctions() {}

    static void declare(Library rom) {
        declareCharacters(rom);
        rom.function("abs labs", 3, c -> Math.abs(c.arg(0)));
        rom.wide(
                "div ldiv",
                70,
                c -> (CompilerFunctions.remainder(c.arg(0), c.arg(1)) << 32)
                        | (CompilerFunctions.quotient(c.arg(0), c.arg(1)) & 0xFFFF_FFFFL));

        rom.function("itoa", 200, c -> print(c, c.arg(2) == 10 ? c.arg(0) : c.unsigned(0)));
        rom.function("utoa", 200, c -> print(c, c.unsigned(0)));
        rom.function("rand_r", 50, c -> {
            // Park and Miller's generator, which cannot start from zero.
            long seed = c.word(c.arg(0)) & 0x7FFF_FFFF;
            int next = (int) ((seed == 0 ? 0x1234_5987 : seed) * 16_807 % Integer.MAX_VALUE);
            c.setWord(c.arg(0), next);
            return next;
        });
        rom.function("setjmp", 1, c -> {
            IntStream.range(0, SAVED.size()).forEach(i -> c.setWord(c.arg(0) + (4 * i), c.hart.x(SAVED.get(i))));
            return 0;
        });
        rom.function("longjmp", 2, c -> {
            int[] values = IntStream.range(0, SAVED.size())
                    .map(i -> c.word(c.arg(0) + (4 * i)))
                    .toArray();
            IntStream.range(0, values.length).forEach(i -> c.hart.setX(SAVED.get(i), values[i]));
            c.next = values[0];
            return c.arg(1) == 0 ? 1 : c.arg(1);
        });
    }

    private static void declareCharacters(Library rom) {
        IntPredicate graphic = c -> c > ' ' && c < 0x7F;
        Map<String, IntPredicate> classes = Map.of(
                "isalnum", Character::isLetterOrDigit,
                "isalpha", Character::isLetter,
                "isblank", c -> c == ' ' || c == '\t',
                "iscntrl", Character::isISOControl,
                "isdigit", Character::isDigit,
                "isgraph", graphic,
                "isprint", c -> !Character.isISOControl(c),
                "ispunct", graphic.and(c -> !Character.isLetterOrDigit(c)),
                "islower", Character::isLowerCase,
                "isupper", Character::isUpperCase);
        classes.forEach((name, test) ->
                rom.function(name, 4, c -> c.unsigned(0) < 0x80 && test.test(c.arg(0)) ? 1 : 0));
        rom.function("isspace", 4, c -> isSpace(c.arg(0)) ? 1 : 0);
        rom.function("isascii", 1, c -> c.unsigned(0) < 0x80 ? 1 : 0);
        rom.function("toascii", 1, c -> c.arg(0) & 0x7F);
        rom.function("tolower", 6, c -> lower(c.arg(0)));
        rom.function("toupper", 6, c -> upper(c.arg(0)));
    }

    static int lower(int c) {
        return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
    }

    static int upper(int c) {
        return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c;
    }

    private static boolean isSpace(int c) {
        return c == ' ' || (c >= '\t' && c <= '\r');
    }

    /** The number that a string starts with, or plus or minus 2^32 if it is larger than that. */
    static long parse(Call call, int string, int endPointer, int askedBase) {
        int at = string;
        while (isSpace(call.at(at))) {
            at++;
        }
        boolean negative = call.at(at) == '-';
        at += negative || call.at(at) == '+' ? 1 : 0;
        boolean zero = call.at(at) == '0';
        boolean hex = (askedBase == 0 || askedBase == 16)
                && zero
                && lower(call.at(at + 1)) == 'x'
                && Character.digit(call.at(at + 2), 16) >= 0;
        int base = hex ? 16 : askedBase != 0 ? askedBase : zero ? 8 : 10;
        at += hex ? 2 : 0;
        int first = at;
        long value = 0;
        for (int digit = Character.digit(call.at(at), base); digit >= 0; digit = Character.digit(call.at(at), base)) {
            value = Math.min((value * base) + digit, 1L << 32);
            at++;
        }
        if (endPointer != 0) {
            call.setWord(endPointer, at == first ? string : at);
        }
        return negative ? -value : value;
    }

    /** The second and third arguments are the buffer and the base. */
    private static int print(Call call, long value) {
        boolean valid = call.arg(2) >= Character.MIN_RADIX && call.arg(2) <= Character.MAX_RADIX;
        String text = (valid ? Long.toString(value, call.arg(2)) : "") + '\0';
        for (int i = 0; i < text.length(); i++) {
            call.put(call.arg(1) + i, text.charAt(i));
        }
        return valid ? call.arg(1) : 0;
    }
}
