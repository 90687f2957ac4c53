package hirtos.emu.arm.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.memory.Range;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProtectionTest extends CoreTestBase {
    private static final int DEVICE = 1 << 1;
    private static final int SHARED = Mpu.UNPRIVILEGED;

    /** In both MPUs, region 0 holds the vectors and the code. Attribute 0 is Normal memory, and 1 is Device. */
    @BeforeEach
    void mapTheCode() {
        set(SysReg.MAIR0, 0x04FF);
        set(SysReg.HMAIR0, 0x04FF);
        region(1, 0, 0, Rig.CODE + 0x1000, SHARED | Mpu.READ_ONLY);
        region(2, 0, 0, Rig.CODE + 0x1000, SHARED | Mpu.READ_ONLY);
        turnOn(SysReg.SCTLR, Control.M);
        core.slots[1] = Rig.DATA;
    }

    private void region(int level, int index, int start, int length, int rights) {
        core.mpu(level).set(index, start | rights, ((start + length - 1) & -64) | Mpu.ENABLED);
    }

    /** The DFSR, or 0 if there was no abort. */
    private int statusOf(Mode mode, int word, int address) {
        set(SysReg.DFSR, 0);
        core.slots[1] = address;
        run(mode, word);
        return get(SysReg.DFSR);
    }

    private boolean executes(Mode mode, int address) {
        rig.put(address, A32.BRANCH_TO_SELF);
        core.setCpsr(mode.bits);
        core.pc = address;
        rig.step();
        return core.pc == address;
    }

    @ParameterizedTest
    @CsvSource({"0, 0, 0, 0x20C, 0xA0C", "1, 0, 0, 0, 0", "2, 0, 0xA0C, 0x20C, 0xA0C", "3, 0, 0xA0C, 0, 0xA0C"})
    void accessPermissionsApplyToEachLevel(int ap, int el1Read, int el1Write, int el0Read, int el0Write) {
        region(1, 1, Rig.DATA, 64, ap << 1);
        assertThat(statusOf(Mode.SYSTEM, A32.LDR_R0_R1, Rig.DATA)).isEqualTo(el1Read);
        assertThat(statusOf(Mode.SYSTEM, A32.STR_R0_R1, Rig.DATA)).isEqualTo(el1Write);
        assertThat(statusOf(Mode.USER, A32.LDR_R0_R1, Rig.DATA)).isEqualTo(el0Read);
        assertThat(statusOf(Mode.USER, A32.STR_R0_R1, Rig.DATA)).isEqualTo(el0Write);
        // strt r0, [r1]
        assertThat(statusOf(Mode.SYSTEM, 0xE4A1_0000, Rig.DATA)).isEqualTo(el0Write);
    }

    @Test
    void anAccessThatLeavesItsRegionFaultsAtTheFirstByteOutside() {
        region(1, 1, Rig.DATA, 64, SHARED);
        assertThat(statusOf(Mode.USER, A32.LDR_R0_R1, Rig.DATA + 60)).isZero();
        assertThat(statusOf(Mode.USER, A32.LDR_R0_R1, Rig.DATA + 61)).isEqualTo(0x204);
        assertThat(get(SysReg.DFAR)).isEqualTo(Rig.DATA + 64);
    }

    @Test
    void theBackgroundMapServesOnlyEl1AndOnlyWhenAsked() {
        assertThat(statusOf(Mode.SYSTEM, A32.LDR_R0_R1, Rig.DATA)).isEqualTo(0x204);
        turnOn(SysReg.SCTLR, Control.BR);
        assertThat(statusOf(Mode.SYSTEM, A32.LDR_R0_R1, Rig.DATA)).isZero();
        assertThat(statusOf(Mode.USER, A32.LDR_R0_R1, Rig.DATA)).isEqualTo(0x204);
        assertThat(executes(Mode.SYSTEM, Rig.DATA)).isTrue();
        assertThat(executes(Mode.SYSTEM, (int) Rig.HIGH_RAM.start())).isFalse();
        assertThat(get(SysReg.IFSR)).isEqualTo(0x20C);
    }

    @Test
    void overlappingRegionsFaultWhereTheyOverlap() {
        region(1, 1, Rig.DATA, 128, SHARED);
        assertThat(statusOf(Mode.USER, A32.LDR_R0_R1, Rig.DATA + 64)).isZero();
        region(1, 2, Rig.DATA + 64, 128, SHARED);
        assertThat(statusOf(Mode.USER, A32.LDR_R0_R1, Rig.DATA)).isZero();
        assertThat(statusOf(Mode.USER, A32.LDR_R0_R1, Rig.DATA + 64)).isEqualTo(0x204);
    }

    @ParameterizedTest
    @CsvSource({
        // base register's low bits, WXN and UWXN, EL1 executes, EL0 executes
        "2, 0, true, true",
        "3, 0, false, false",
        "0, 0, true, false",
        "2, 1, false, false",
        "6, 3, true, true",
        "2, 2, false, true",
        "0, 2, true, false",
    })
    void executionFollowsXnAndTheWritableRules(int rights, int wxn, boolean el1, boolean el0) {
        region(1, 1, Rig.DATA, 64, rights);
        turnOn(SysReg.SCTLR, wxn << 19);
        assertThat(List.of(executes(Mode.SYSTEM, Rig.DATA), executes(Mode.USER, Rig.DATA)))
                .containsExactly(el1, el0);
    }

    @Test
    void adjacentExecutableRegionsMakeOneRange() {
        region(1, 1, Rig.CODE + 0x1000, 64, SHARED);
        region(1, 2, Rig.CODE + 0x1040, 64, SHARED | Mpu.XN);
        assertThat(executes(Mode.USER, Rig.CODE + 0x1000)).isTrue();
        assertThat(core.executable).isEqualTo(Range.of(0, Rig.CODE + 0x1040));
    }

    @Test
    void deviceMemoryRefusesAMisalignedAccessUnlessItIsTcm() {
        core.mpu(1).set(1, Rig.DATA, Rig.DATA | DEVICE | Mpu.ENABLED);
        turnOn(SysReg.SCTLR, Control.BR);
        assertThat(statusOf(Mode.SYSTEM, A32.LDR_R0_R1, Rig.DATA)).isZero();
        assertThat(statusOf(Mode.SYSTEM, A32.LDR_R0_R1, Rig.DATA + 1)).isEqualTo(0x221);
        assertThat(statusOf(Mode.SYSTEM, A32.LDR_R0_R1, Rig.DATA - 1)).isEqualTo(0x221);
        assertThat(statusOf(Mode.SYSTEM, A32.LDR_R0_R1, (int) Rig.HIGH_RAM.start() + 1))
                .isEqualTo(0x221);
        assertThat(statusOf(Mode.SYSTEM, A32.LDR_R0_R1, (int) Rig.TCM.start() + 1))
                .isZero();
        set(SysReg.MAIR0, 0x44FF);
        assertThat(statusOf(Mode.SYSTEM, A32.LDR_R0_R1, Rig.DATA + 1)).isZero();
    }

    @Test
    void aProgramLinkedInTheUpperHalfRunsWithAWarning() {
        Rig high =
                new Rig(Image.parse("high.bin", new byte[4]).at((int) Rig.HIGH_RAM.start()), 1, EngineMode.INTERPRETER);
        high.put((int) Rig.HIGH_RAM.start(), A32.WFI);
        assertThat(high.run()).isInstanceOf(Outcome.Asleep.class);
        assertThat(high.warnings).singleElement().asString().contains("prefetch abort");
    }

    @Test
    void theSecondStageReportsToHypModeWhatTheFirstAllows() {
        region(1, 1, Rig.DATA, 128, SHARED);
        region(2, 1, Rig.DATA, 64, SHARED | Mpu.READ_ONLY | Mpu.XN);
        turnOn(SysReg.HSCTLR, Control.M | Control.BR);
        assertCompletes(Mode.USER, A32.STR_R0_R1);
        set(SysReg.HCR, Hcr.VM);
        assertCompletes(Mode.USER, A32.LDR_R0_R1);
        // strh r3, [r1, #2]
        run(Mode.USER, 0xE1C1_30B2);
        assertHypTrap(0x9343_004C);
        assertThat(List.of(get(SysReg.HDFAR), get(SysReg.HPFAR))).containsExactly(Rig.DATA + 2, Rig.DATA >> 8);
        // ldm r1, {r2, r3}, which has no instruction syndrome
        core.slots[1] = Rig.DATA + 60;
        run(Mode.SYSTEM, 0xE891_000C);
        assertHypTrap(0x9200_0004);
        assertThat(executes(Mode.USER, Rig.DATA)).isFalse();
        assertHypTrap(0x8200_000C);
        assertThat(get(SysReg.HIFAR)).isEqualTo(Rig.DATA);
        assertThat(statusOf(Mode.USER, A32.LDR_R0_R1, Rig.DATA + 128)).isEqualTo(0x204);
    }

    @Test
    void defaultCacheableTurnsTheFirstStageOffAndTheSecondOn() {
        turnOn(SysReg.HSCTLR, Control.M);
        set(SysReg.HCR, Hcr.DC);
        run(Mode.USER, A32.LDR_R0_R1);
        assertHypTrap(0x9380_0004);
    }

    @Test
    void noRightOutlivesAChangeOfRegion() {
        Random random = new Random(3);
        turnOn(SysReg.SCTLR, Control.BR);
        turnOn(SysReg.HSCTLR, Control.M);
        set(SysReg.HCR, Hcr.VM);
        int allowed = 0;
        for (int round = 0; round < 4000; round++) {
            Mpu mpu = core.mpu(1 + random.nextInt(2));
            int index = 1 + random.nextInt(2);
            int at = Rig.DATA + 64 * random.nextInt(8);
            if (random.nextBoolean()) {
                mpu.set(index, at | (random.nextInt(4) == 0 ? random.nextInt(8) : SHARED), mpu.limit(index));
            } else {
                mpu.set(index, mpu.base(index) | Rig.DATA, at | Math.min(1, random.nextInt(8)));
            }
            for (Mode mode : List.of(Mode.USER, Mode.SYSTEM, Mode.HYP)) {
                int address = Rig.DATA + 64 * random.nextInt(8);
                boolean expected = mode.level == 2
                        ? mayWrite(2, address, 2)
                        : mayWrite(1, address, mode.level) && mayWrite(2, address, mode.level);
                core.slots[1] = address;
                core.setCpsr(mode.bits);
                boolean stored = core.table.canWrite(address, 4) || core.store(address, 4, round);
                assertThat(stored).as("round %d in %s", round, mode).isEqualTo(expected);
                allowed += stored ? 1 : 0;
            }
        }
        assertThat(allowed).isBetween(1000, 11_000);
    }

    /** The architecture's rule, with nothing cached. Only EL1 has a background region here. */
    private boolean mayWrite(int owner, int address, int level) {
        Mpu mpu = core.mpu(owner);
        int[] hits = IntStream.range(0, 3)
                .filter(n ->
                        (mpu.limit(n) & 1) != 0 && (mpu.base(n) & -64) <= address && address <= (mpu.limit(n) | 63))
                .map(n -> mpu.base(n) >> 1 & 3)
                .toArray();
        return hits.length == 0
                ? owner == 1 && level == 1
                : hits.length == 1 && (hits[0] == 1 || (hits[0] == 0 && level == owner));
    }
}
