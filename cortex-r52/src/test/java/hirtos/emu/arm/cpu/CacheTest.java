package hirtos.emu.arm.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Outcome;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a loop of one load waits for, in Hyp mode. Region 0 holds the code and region 1 the data. */
class CacheTest {
    private static final int ROUNDS = 100;
    private static final int BOTH = Control.C | Control.I;
    private static final int SIZE = 0x1_0000;

    /** Write-back, write-through, non-cacheable, Device, and outer write-back with inner non-cacheable. */
    private static final long ATTRIBUTES = 0xF4_04_44_AA_FFL;

    private static final int NON_CACHEABLE = 2;

    private static void region(R52 core, int region, int start, int shareability, int attribute) {
        core.mpu(2).set(region, start | shareability << 3, (start + SIZE - Mpu.GRANULE) | attribute << 1 | Mpu.ENABLED);
    }

    /** The loop crosses a line twice each time round. Both engines must agree. */
    private static long cycles(int linkedAt, int control, int data, Consumer<R52> setUp) {
        long[] cycles = new long[2];
        for (int i = 0; i < cycles.length; i++) {
            Image image = Image.parse("test.bin", new byte[4]).at(linkedAt);
            Rig rig = new Rig(image, 1, i == 0 ? EngineMode.INTERPRETER : EngineMode.EAGER_JIT);
            R52 core = rig.core();
            core.pc = Rig.CODE + 60;
            rig.put(core.pc, A32.LDR_R0_R1, 0xE254_4001, A32.branch(1, -2), A32.WFI);
            core.slots[1] = data;
            core.slots[4] = ROUNDS;
            core.system().write(SysReg.HMAIR0, ATTRIBUTES);
            core.system().write(SysReg.HMAIR1, ATTRIBUTES >>> 32);
            region(core, 0, Rig.CODE, 0, 0);
            region(core, 1, Rig.DATA, 0, 0);
            setUp.accept(core);
            core.system().write(SysReg.HSCTLR, control);
            assertThat(rig.run()).isInstanceOf(Outcome.Asleep.class);
            cycles[i] = core.cycles - core.idleCycles();
        }
        assertThat(cycles[1]).isEqualTo(cycles[0]);
        return cycles[0];
    }

    private static long waits(int linkedAt, int control, int data, Consumer<R52> setUp) {
        long cached = cycles(Rig.CODE, Control.M | BOTH, Rig.DATA, core -> {});
        return Math.round((double) (cycles(linkedAt, control, data, setUp) - cached) / ROUNDS);
    }

    private static long waits(int control, Consumer<R52> setUp) {
        return waits(Rig.CODE, Control.M | control, Rig.DATA, setUp);
    }

    @Test
    void eachCacheNeedsItsEnableBit() {
        assertThat(waits(Control.I, core -> {})).isEqualTo(1);
        assertThat(waits(Control.C, core -> {})).isEqualTo(4);
        assertThat(waits(0, core -> {})).isEqualTo(5);
    }

    @ParameterizedTest
    @CsvSource({"0, 0, 0", "0, 1, 0", "0, 2, 1", "0, 3, 1", "0, 4, 1", "2, 0, 1", "3, 0, 1"})
    void dataWaitsUnlessItIsCacheableAndNotShared(int shareability, int attribute, int expected) {
        assertThat(waits(BOTH, core -> region(core, 1, Rig.DATA, shareability, attribute)))
                .isEqualTo(expected);
    }

    @Test
    void deviceRamWaitsOnceWithTheCacheOff() {
        assertThat(waits(Control.I, core -> region(core, 1, Rig.DATA, 0, 3))).isEqualTo(1);
    }

    @Test
    void anUncachedRegionDoesNotSlowItsNeighbour() {
        assertThat(waits(BOTH, core -> region(core, 2, Rig.DATA + SIZE, 0, NON_CACHEABLE)))
                .isZero();
    }

    @Test
    void codeWaitsIfItIsNonCacheableButNotForBeingShared() {
        assertThat(waits(BOTH, core -> region(core, 0, Rig.CODE, 0, NON_CACHEABLE)))
                .isEqualTo(4);
        assertThat(waits(BOTH, core -> region(core, 0, Rig.CODE, 3, 0))).isZero();
    }

    @Test
    void theTopOfTheBackgroundMapsNormalMemoryIsNotCached() {
        int shared = 0x6000_0000;

        assertThat(waits(shared, BOTH, shared, core -> {})).isEqualTo(1);
        assertThat(waits(shared, BOTH, shared - 4, core -> {})).isZero();
    }

    @Test
    void aRegionThatChangesWhileTheMpuIsOnIsNoticed() {
        Rig rig = new Rig();
        R52 core = rig.core();
        core.system().write(SysReg.HMAIR0, ATTRIBUTES);
        region(core, 0, Rig.CODE, 0, 0);
        core.system().write(SysReg.HSCTLR, Control.M | BOTH);
        Object allCached = core.decoder();

        region(core, 1, Rig.DATA, 0, NON_CACHEABLE);
        assertThat(core.decoder()).isNotSameAs(allCached);
        region(core, 1, Rig.DATA, 0, 0);
        assertThat(core.decoder()).isSameAs(allCached);
    }
}
