package hirtos.emu.riscv.esp32c3.rom;

import java.util.Locale;

/**
 * One conversion of {@code printf}, in the guest's memory as newlib's {@code struct _prt_data_t}, since the
 * application's own {@code _printf_float} reads and writes it.
 */
record Conversion(Call call, int address) {
    static final int BYTES = 112;

    static final int PRECISION = 4;
    static final int LEAST_DIGITS = 8;
    static final int WIDTH = 12;
    static final int LENGTH = 16;
    static final int PRINTED = 20;
    static final int LETTER = 24;
    static final int BLANK = 25;
    static final int ZERO = 26;

    /** The sign, then any "0x". Digits are written backwards from here. */
    static final int PREFIX = 67;

    static final int ZERO_PADDED = 2;
    static final int LEFT = 4;
    static final int HEX_PREFIX = 0x20;

    private static final int FLAGS = 0;
    private static final int ALTERNATE = 1;
    private static final int SHORT = 0x40;

    /** Each character's place is that of its flag. */
    private static final String FLAG_CHARACTERS = "#0- +";

    private static final String SIZE_CHARACTERS = "hlL";

    int get(int field) {
        return call.word(address + field);
    }

    void set(int field, int value) {
        call.setWord(address + field, value);
    }

    boolean is(int anyOf) {
        return (get(FLAGS) & anyOf) != 0;
    }

    int letter() {
        return call.at(address + LETTER);
    }

    /** Reads from just after a '%' up to the letter, and gives the letter's address. */
    int parse(int start, int list) {
        int at = start;
        set(FLAGS, 0);
        for (; FLAG_CHARACTERS.indexOf(call.at(at)) >= 0; at++) {
            raise(1 << FLAG_CHARACTERS.indexOf(call.at(at)));
        }
        call.put(address + PREFIX, is(1 << 4) ? '+' : is(1 << 3) ? ' ' : 0);
        call.put(address + BLANK, ' ');
        call.put(address + ZERO, '0');
        at = read(at, WIDTH, list);
        if (get(WIDTH) < 0) {
            set(WIDTH, -get(WIDTH));
            raise(LEFT);
        }
        set(PRECISION, -1);
        at = call.at(at) == '.' ? read(at + 1, PRECISION, list) : at;
        set(PRECISION, Math.max(-1, get(PRECISION)));
        set(LEAST_DIGITS, 0);
        if (SIZE_CHARACTERS.indexOf(call.at(at)) >= 0) {
            raise(SHORT << SIZE_CHARACTERS.indexOf(call.at(at++)));
        }
        call.put(address + LETTER, call.at(at));
        return at;
    }

    /** Takes an argument that is not floating point, sets {@link #LENGTH}, and gives the address of the text. */
    int convert(int list) {
        int letter = letter();
        if (letter != 'd' && letter != 'i') {
            call.put(address + PREFIX, 0);
        }
        return switch (letter) {
            case 'd', 'i' -> {
                int value = is(SHORT) ? (short) take(list) : take(list);
                if (value < 0) {
                    call.put(address + PREFIX, '-');
                }
                yield digits(Long.toString(Math.abs((long) value)));
            }
            case 'u', 'o', 'x', 'X', 'p' -> unsigned(letter, is(SHORT) ? take(list) & 0xFFFF : take(list));
            case 's' -> {
                int string = take(list);
                set(LENGTH, call.length(string, get(PRECISION)));
                yield string;
            }
            case 'n' -> {
                call.store(take(list), is(SHORT) ? 2 : 4, get(PRINTED));
                set(WIDTH, 0);
                yield text("");
            }
            case 0 -> text("");
            default -> text(String.valueOf((char) (letter == 'c' ? take(list) : letter)));
        };
    }

    private int unsigned(int letter, int value) {
        String digits = Integer.toUnsignedString(value, letter == 'u' ? 10 : letter == 'o' ? 8 : 16);
        if (letter == 'o' && is(ALTERNATE)) {
            return number(value == 0 ? "0" : "0" + digits);
        }
        if (letter == 'p' || (letter != 'u' && is(ALTERNATE) && value != 0)) {
            raise(HEX_PREFIX);
            call.put(address + LETTER, letter == 'p' ? 'x' : letter);
        }
        return digits(letter == 'X' ? digits.toUpperCase(Locale.ROOT) : digits);
    }

    private int digits(String digits) {
        return number(digits.equals("0") && get(PRECISION) == 0 ? "" : digits);
    }

    private int number(String shown) {
        set(LEAST_DIGITS, get(PRECISION));
        if (get(PRECISION) >= 0) {
            set(FLAGS, get(FLAGS) & ~ZERO_PADDED);
        }
        return text(shown);
    }

    private int text(String text) {
        int start = address + PREFIX - text.length();
        for (int i = 0; i < text.length(); i++) {
            call.put(start + i, text.charAt(i));
        }
        set(LENGTH, text.length());
        return start;
    }

    private int read(int start, int field, int list) {
        if (call.at(start) == '*') {
            set(field, take(list));
            return start + 1;
        }
        int at = start;
        int value = 0;
        for (; Character.isDigit(call.at(at)); at++) {
            value = (10 * value) + call.at(at) - '0';
        }
        set(field, value);
        return at;
    }

    private void raise(int flag) {
        set(FLAGS, get(FLAGS) | flag);
    }

    /** {@code list} is the address of a {@code va_list}. */
    private int take(int list) {
        int next = call.word(list);
        call.setWord(list, next + 4);
        return call.word(next);
    }
}
