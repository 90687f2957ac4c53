package hirtos.emu.arm.gic;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.device.Device;
import java.util.List;
import org.junit.jupiter.api.Test;

class FramesTest extends GicRig {
    private final Device gicr = gic.redistributor(1);

    @Test
    void theFramesDescribeThemselves() {
        assertThat(gicd.read(0, 4)).as("DS, ARE and both groups").isEqualTo(0x53);
        assertThat(gicd.read(4, 4) & 0x00F8_001F).as("10 ID bits, 128 INTIDs").isEqualTo((9 << 19) | 3);
        assertThat(gicd.read(0xFFE8, 4) >> 4).isEqualTo(3);
        assertThat(gicr.read(8, 4)).as("processor 1, the last").isEqualTo(0x110);
        assertThat(gicr.read(12, 4)).isEqualTo(1);
        assertThat(gic.redistributor(0).read(8, 4)).isZero();
    }

    @Test
    void setAndClearRegistersIgnoreZeros() {
        for (int set : new int[] {0x108, 0x208, 0x308}) {
            gicd.write(set, 4, 0x0F);
            gicd.write(set + 1, 1, 0x01);
            gicd.write(set + 0x80, 4, 0x06);
            assertThat(List.of(gicd.read(set, 4), gicd.read(set + 0x80, 4))).containsOnly(0x109);
        }
        Interrupt interrupt = gic.interrupt(0, 72);
        assertThat(List.of(interrupt.isEnabled(), interrupt.isPending(), interrupt.isActive()))
                .containsOnly(true);
    }

    @Test
    void prioritiesHaveFiveBitsAndTakeBytes() {
        gicd.write(0x428, 4, 0xFF37_2010);
        gicd.write(0x429, 1, 0xA5);
        assertThat(gicd.read(0x428, 4)).isEqualTo(0xF830_A010);
        assertThat(gicd.read(0x42A, 1) & 0xFF).isEqualTo(0x30);
        assertThat(gic.interrupt(0, 41).priority()).isEqualTo(0xA0);
    }

    @Test
    void privateInterruptsAreInTheRedistributorAlone() {
        gicd.write(0x100, 4, -1);
        gicr.write(0x1_0100, 4, 1 << 30);
        gicr.write(0x1_0C00, 4, 0);
        gicr.write(0x1_0C04, 4, -1);
        assertThat(gicd.read(0x100, 4)).isZero();
        assertThat(gic.interrupt(0, 30).isEnabled()).isFalse();
        assertThat(gic.interrupt(1, 30).isEnabled()).isTrue();
        assertThat(List.of(gicr.read(0x1_0C00, 4), gicr.read(0x1_0C04, 4))).containsOnly(0xAAAA_AAAA);
    }

    @Test
    void interruptsThatAreAbsentReadAsZeroWithoutAWarning() {
        gicd.write(0x178, 4, -1);
        gicd.write(0x7FF8, 4, 1);
        assertThat(List.of(gicd.read(0x178, 4), gicd.read(0x7FF8, 4))).containsOnly(0);
        assertThat(warnings).isEmpty();
    }

    @Test
    void aRedistributorSleepsUntilWoken() {
        gicd.reset();
        assertThat(gicr.read(0x14, 4)).isEqualTo(6);
        gicr.write(0x14, 4, 4);
        assertThat(gicr.read(0x14, 4)).isZero();
    }

    @Test
    void firmwareThatLeavesItAsleepIsTold() {
        gic.redistributor(0).write(0x14, 4, 2);
        pend(40, 0);
        assertThat(read(IAR1)).isEqualTo(40);
        assertThat(warnings).singleElement().asString().contains("GICR_WAKER");
    }
}
