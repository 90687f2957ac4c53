package hirtos.emu.arm.simd;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.arm.cpu.Rig;
import hirtos.emu.arm.fp.Fpscr;
import hirtos.emu.arm.isa.Slots;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the comparison with Unicorn cannot show. */
class VectorInstructionsTest {
    private static final int DATA_ABORT = Rig.HYP_VECTORS + 0x10;

    private final Rig rig = new Rig().withVectors();
    private final int[] slots = rig.core().slots;

    @BeforeEach
    void enableFloatingPoint() {
        rig.execute(0xE3A0_0101, 0xEEE8_0A10); // mov r0, #1 << 30; vmsr fpexc, r0
    }

    @ParameterizedTest
    @CsvSource({
        "F420071F, 8", // vld1.8 {d0}, [r0:64]
        "F400023F, 32", // vst1.8 {d0, d1, d2, d3}, [r0:256]
        "F420086F, 16", // vld2.16 {d0, d1}, [r0:128]
        "F4A0083F, 4", // vld1.32 {d0[0]}, [r0:32]
        "F480051F, 4", // vst2.16 {d0[0], d1[0]}, [r0:32]
        "F4A00B2F, 16", // vld4.32 {d0[0], d1[0], d2[0], d3[0]}, [r0:128]
        "F4A00F9F, 8", // vld4.32 {d0[], d1[], d2[], d3[]}, [r0:64]
        "F4A00FDF, 16", // vld4.32 {d0[], d1[], d2[], d3[]}, [r0:128]
        "ED900B00, 4", // vldr d0, [r0]
        "EC800A02, 4" // vstmia r0, {s0, s1}
    })
    void aTransferNeedsJustTheAlignmentThatItNames(String word, int alignment) {
        slots[0] = Rig.DATA + alignment;
        rig.execute(Integer.parseUnsignedInt(word, 16));
        assertThat(rig.core().pc).isEqualTo(Rig.CODE + 4);

        slots[0] = Rig.DATA + alignment / 2;
        rig.execute(Integer.parseUnsignedInt(word, 16));
        assertThat(rig.core().pc).isEqualTo(DATA_ABORT);
    }

    @Test
    void conversionFromFixedPointRoundsToNearestInAnyMode() {
        slots[Slots.FPSCR] = Fpscr.ROUNDING;
        slots[Slots.VECTORS] = Integer.MAX_VALUE;

        rig.execute(0xEEBA_0AEF); // vcvt.f32.s32 s0, s0, #1

        assertThat(Float.intBitsToFloat(slots[Slots.VECTORS])).isEqualTo(0x1p30f);
    }

    @Test
    void theFpscrHasNoTrapEnablesAndNoShortVectors() {
        rig.execute(0xE3E0_0000, 0xEEE1_0A10, 0xEEF1_1A10); // mvn r0, #0; vmsr fpscr, r0; vmrs r1, fpscr

        assertThat(slots[1]).isEqualTo(0xFFC0_009F);
    }
}
