package hirtos.emu.riscv.esp32c3.rom;

import java.util.List;
import java.util.stream.IntStream;

/**
 * MD5 (RFC 1321), with which ESP-IDF checks its partition table. The caller holds the context: four words of state, the
 * length in bits, and a block. Java's own digest cannot be put there.
 */
final class Md5 {
    private static final int BITS = 16;
    private static final int BLOCK = 24;
    private static final int BLOCK_BYTES = 64;
    private static final int BLOCK_CYCLES = 700;
    private static final List<Integer> FIRST = List.of(0x6745_2301, 0xEFCD_AB89, 0x98BA_DCFE, 0x1032_5476, 0, 0);
    private static final List<Integer> SHIFTS = List.of(7, 12, 17, 22, 5, 9, 14, 20, 4, 11, 16, 23, 6, 10, 15, 21);

    private final int[] sines = IntStream.rangeClosed(1, 64)
            .map(i -> (int) (long) (Math.abs(StrictMath.sin(i)) * 0x1p32))
            .toArray();

    void declare(Library rom) {
        rom.procedure("MD5Init", 6, c -> {
            IntStream.range(0, FIRST.size()).forEach(i -> c.setWord(c.arg(0) + (4 * i), FIRST.get(i)));
        });
        rom.procedure("MD5Update", 20, c -> {
            for (int i = 0; i != c.arg(2); i++) {
                absorb(c, c.arg(0), c.at(c.arg(1) + i));
            }
        });
        rom.procedure("MD5Final", 20, this::finish);
    }

    private void finish(Call call) {
        int context = call.arg(1);
        long bits = call.longAt(context + BITS);
        absorb(call, context, 0x80);
        for (int zeros = (55 - (int) (bits >>> 3)) & (BLOCK_BYTES - 1); zeros > 0; zeros--) {
            absorb(call, context, 0);
        }
        for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
            absorb(call, context, (int) (bits >>> shift));
        }
        StringFunctions.move(call, call.arg(0), context, 16);
    }

    private void absorb(Call call, int context, int value) {
        long bits = call.longAt(context + BITS);
        int place = (int) (bits >>> 3) & (BLOCK_BYTES - 1);
        call.put(context + BLOCK + place, value);
        call.setLong(context + BITS, bits + Byte.SIZE);
        if (place == BLOCK_BYTES - 1) {
            compress(call, context);
        }
    }

    private void compress(Call call, int context) {
        int[] s = IntStream.range(0, 4).map(i -> call.word(context + (4 * i))).toArray();
        for (int i = 0; i < sines.length; i++) {
            int round = i / 16;
            int mixed = switch (round) {
                case 0 -> (s[1] & s[2]) | (~s[1] & s[3]);
                case 1 -> (s[1] & s[3]) | (s[2] & ~s[3]);
                case 2 -> s[1] ^ s[2] ^ s[3];
                default -> s[2] ^ (s[1] | ~s[3]);
            };
            int index = switch (round) {
                case 0 -> i;
                case 1 -> (5 * i) + 1;
                case 2 -> (3 * i) + 5;
                default -> 7 * i;
            };
            int sum = s[0] + mixed + sines[i] + call.word(context + BLOCK + (4 * (index % 16)));
            s = new int[] {s[3], s[1] + Integer.rotateLeft(sum, SHIFTS.get((4 * round) + (i % 4))), s[1], s[2]};
        }
        for (int i = 0; i < s.length; i++) {
            call.setWord(context + (4 * i), call.word(context + (4 * i)) + s[i]);
        }
        call.hart.charge(BLOCK_CYCLES);
    }
}
