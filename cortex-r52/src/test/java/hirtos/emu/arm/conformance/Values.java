package hirtos.emu.arm.conformance;

import java.util.List;
import java.util.random.RandomGenerator;

/** Random numbers that favour the values where arithmetic goes wrong. */
final class Values {
    private final RandomGenerator random;

    Values(RandomGenerator random) {
        this.random = random;
    }

    /** A core register: one number, or two or four lanes. */
    int word() {
        return (int) lanes(random.nextInt(3) == 0 ? 8 << random.nextInt(2) : 32, false);
    }

    /** 64 bits of elements of one width. */
    long lanes(int width, boolean floating) {
        long result = 0;
        for (int at = 0; at < 64; at += width) {
            result |= ((floating ? floating(width) : integer(width)) & (-1L >>> -width)) << at;
        }
        return result;
    }

    /** The same, of any kind. */
    long anyLanes() {
        return random.nextBoolean() ? lanes(16 << random.nextInt(3), true) : lanes(8 << random.nextInt(4), false);
    }

    private long integer(int width) {
        int nudge = random.nextInt(3) - 1;
        return switch (random.nextInt(10)) {
            case 0 -> nudge;
            case 1 -> (1L << (width - 1)) + nudge;
            case 2 -> (1L << random.nextInt(width)) + nudge;
            case 3 -> (-1L << random.nextInt(width)) + nudge;
            case 4 -> random.nextInt(-width - 2, width + 3);
            case 5 -> random.nextLong() >> (63 - random.nextInt(width));
            default -> random.nextLong();
        };
    }

    private long floating(int width) {
        int fractionBits = width == 16 ? 10 : width == 32 ? 23 : 52;
        int top = (1 << (width - 1 - fractionBits)) - 1;
        int bias = top / 2;
        int near = random.nextInt(-2, 3);
        // Beside the ends of the range: those of integers, of narrower formats, and of what squares to an end.
        int exponent = switch (random.nextInt(12)) {
            case 0 -> 0;
            case 1 -> top;
            case 2 -> random.nextBoolean() ? 2 + near : top - 3 + near;
            case 3 ->
                bias + near + List.of(15, 31, 23, 52, -14, -24, -126, -149, 127).get(random.nextInt(9));
            case 4 -> bias + near + (random.nextBoolean() ? bias / 2 : -bias / 2);
            case 5, 6 -> bias + random.nextInt(-fractionBits - 3, fractionBits + 12);
            case 7 -> random.nextInt(top);
            default -> bias + near;
        };
        long fraction = switch (random.nextInt(8)) {
            case 0, 1 -> 0;
            case 2 -> random.nextInt(-2, 3);
            case 3 -> (1L << random.nextInt(fractionBits)) + random.nextInt(-1, 2);
            case 4 -> -1L << random.nextInt(fractionBits);
            case 5 -> random.nextLong() << random.nextInt(fractionBits);
            default -> random.nextLong();
        };
        return (random.nextBoolean() ? 1L << (width - 1) : 0)
                | (long) Math.max(0, Math.min(top, exponent)) << fractionBits
                | (fraction & ((1L << fractionBits) - 1));
    }
}
