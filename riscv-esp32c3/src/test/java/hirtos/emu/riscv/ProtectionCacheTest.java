package hirtos.emu.riscv;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.memory.Access;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** A hart is told only of the PMP changes that could take rights away. It must never keep one that has gone. */
class ProtectionCacheTest {
    private static final int SPAN = 3 * 4096;
    private static final int ENTRIES_USED = 5;

    @Test
    void anAccessTableNeverClearsWhatThePmpRefuses() {
        int cleared = 0;
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            Hart hart = new Rig(new Asm(Rig.RAM).raw(Asm.WFI)).hart(0);
            for (int change = 0; change < 100; change++) {
                change(hart.pmp(), random);
                for (boolean user : new boolean[] {true, false}) {
                    hart.setUserMode(user);
                    cleared += check(hart, random);
                    hart.expectWrites(Rig.DATA + random.nextInt(SPAN));
                }
            }
        }
        assertThat(cleared).isGreaterThan(10_000);
    }

    private static void change(Pmp pmp, Random random) {
        int entry = random.nextInt(ENTRIES_USED);
        if (random.nextBoolean()) {
            pmp.setAddress(entry, (Rig.DATA + random.nextInt(SPAN)) >>> 2);
        } else {
            int mode = random.nextBoolean() ? Pmp.TOR : random.nextInt(4) * Pmp.TOR;
            pmp.setConfig(entry, mode | random.nextInt(8) | (random.nextInt(25) == 0 ? Pmp.LOCKED : 0));
        }
    }

    private static int check(Hart hart, Random random) {
        int cleared = 0;
        for (int probe = 0; probe < 100; probe++) {
            int address = Rig.DATA + random.nextInt(SPAN);
            Access access = random.nextBoolean() ? Access.READ : Access.WRITE;
            if (access == Access.READ ? hart.table.canRead(address, 1) : hart.table.canWrite(address, 1)) {
                cleared++;
                assertThat(hart.pmp()
                                .permitted(address, access, !hart.inUserMode())
                                .isEmpty())
                        .isFalse();
            }
        }
        return cleared;
    }
}
