package hirtos.emu.riscv.esp32c3.rom;

import java.util.function.IntUnaryOperator;

/** The CRCs. Each takes the value so far, a buffer and its length, and inverts the value on the way in and out. */
final class Checksums {
    private static final int CYCLES_PER_BYTE = 9;

    private Checksums() {}

    static void declare(Library rom) {
        declare(rom, 32, 0x04C1_1DB7);
        declare(rom, 16, 0x1021);
        declare(rom, 8, 0x07);
    }

    private static void declare(Library rom, int bits, int polynomial) {
        int spare = Integer.SIZE - bits;
        int top = polynomial << spare;
        rom.function("crc" + bits + "_be", 6, c -> ~divide(c, ~c.arg(0) << spare, top, value -> value << 24) >>> spare);
        // The same division, seen in a mirror.
        rom.function(
                "crc" + bits + "_le",
                6,
                c -> ~Integer.reverse(divide(c, Integer.reverse(~c.arg(0) & (-1 >>> spare)), top, Integer::reverse))
                        & (-1 >>> spare));
    }

    /** The remainder is kept at the top of the word, and {@code toTop} puts a byte there. */
    private static int divide(Call call, int start, int polynomial, IntUnaryOperator toTop) {
        int remainder = start;
        for (long i = 0; i < call.unsigned(2); i++) {
            remainder ^= toTop.applyAsInt(call.at(call.arg(1) + (int) i));
            for (int bit = 0; bit < Byte.SIZE; bit++) {
                remainder = (remainder << 1) ^ (remainder < 0 ? polynomial : 0);
            }
            call.hart.charge(CYCLES_PER_BYTE);
        }
        return remainder;
    }
}
