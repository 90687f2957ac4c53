package hirtos.emu.separation;

import hirtos.emu.core.memory.Range;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** Seeded blocks of 16 A32 instructions, for the {@code chaos} case of guest.c. */
final class Chaos {
    static final int BLOCK_WORDS = 16;

    private static final int NOP = 0xE320_F000;
    private static final int WFI = 0xE320_F003;
    private static final int HVC = 0xE140_0070;
    private static final int SEMIHOSTING = 0xE10F_0070;

    private final Random random;
    private final List<Range> targets;
    private final List<Integer> block = new ArrayList<>();

    /** Addresses and values are drawn mostly from {@code targets}. */
    Chaos(long seed, List<Range> targets) {
        this.random = new Random(new SplittableRandom(seed).nextLong());
        this.targets = targets;
    }

    byte[] blocks(int count) {
        ByteBuffer bytes =
                ByteBuffer.allocate(count * BLOCK_WORDS * Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        while (bytes.hasRemaining()) {
            block.clear();
            while (block.size() <= BLOCK_WORDS - 5) {
                addDeed();
            }
            for (int i = 0; i < BLOCK_WORDS; i++) {
                bytes.putInt(i < block.size() ? block.get(i) : NOP);
            }
        }
        return bytes.array();
    }

    private void addDeed() {
        int kind = random.nextInt(100);
        if (kind < 25) {
            block.add(0xE000_0000 | (random.nextInt() >>> 4));
        } else if (kind < 30) {
            block.add(random.nextInt());
        } else if (kind < 60) {
            load(7, value());
            block.add(systemWrite());
        } else if (kind < 85) {
            load(7, value());
            load(8, address());
            // STR, LDR, STRB, STM and STREX.
            block.add(pick(0xE588_7000, 0xE588_7000, 0xE598_7000, 0xE5C8_7000, 0xE888_00FF, 0xE188_9F97));
        } else if (kind < 92) {
            load(0, random.nextInt(8));
            load(1, random.nextInt(4));
            block.add(HVC);
        } else if (kind < 97) {
            load(0, random.nextInt(0x32));
            load(1, address());
            block.add(SEMIHOSTING);
        } else {
            // WFI, WFE, SEV, CPSIE, and VMOV to D31.
            block.add(pick(WFI, WFI - 1, WFI + 1, 0xF108_01C0, 0xEC47_7B3F));
        }
    }

    /** An MCR or MCRR from r7, mostly to a register that EL1 has. */
    private int systemWrite() {
        // CRn, CRm and opc2.
        int known = pick(
                0x100, 0x102, 0x460, 0x500, 0x600, 0x621, 0x630, 0x631, 0x684, 0x685, 0x9C0, 0x9C1, 0x9D0, 0x9E1, 0xA20,
                0xC00, 0xC90, 0xCB1, 0xCC1, 0xCC3, 0xCC4, 0xCC6, 0xCC7, 0xD01, 0xD02, 0xD04, 0xE10, 0xE20, 0xE21, 0xE30,
                0xE31);
        int kind = random.nextInt(10);
        if (kind == 0) {
            return 0xEC47_7F00 | (random.nextInt(7) << 4) | pick(12, 14);
        }
        int key = kind == 1 ? random.nextInt(0x1000) & ~8 : known;
        int opc1 = kind <= 2 ? pick(0, 1, 2, 4, 4) : 0;
        return 0xEE00_7F10 | (opc1 << 21) | ((key >> 8) << 16) | ((key & 7) << 5) | ((key >> 4) & 15);
    }

    private int value() {
        return pick(0, -1, 1, 3, random.nextInt(256), random.nextInt(), address());
    }

    private int address() {
        Range range = targets.get(random.nextInt(targets.size()));
        return (int) (range.start() + random.nextLong(range.bytes())) & ~3;
    }

    /** MOVW and MOVT. */
    private void load(int register, int value) {
        block.add(0xE300_0000 | ((value & 0xF000) << 4) | (register << 12) | (value & 0xFFF));
        block.add(0xE340_0000 | ((value >>> 28) << 16) | (register << 12) | ((value >>> 16) & 0xFFF));
    }

    private int pick(int... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
