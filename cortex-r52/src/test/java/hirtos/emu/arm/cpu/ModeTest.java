package hirtos.emu.arm.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.arm.isa.Slots;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModeTest extends CoreTestBase {
    @Test
    void aCoreStartsInHypModeWithEverythingMasked() {
        assertThat(core.cpsr()).isEqualTo(0x1DA);
    }

    @Test
    void eachModeSeesItsOwnRegistersAndSharesTheRest() {
        for (Mode mode : Mode.values()) {
            core.setCpsr(mode.bits);
            Arrays.fill(core.slots, 7, 15, mode.bits);
        }
        Map<Mode, List<Integer>> r7r8SpLr = Map.of(
                Mode.USER, List.of(0x1F, 0x1F, 0x1F, 0x1F),
                Mode.FIQ, List.of(0x1F, 0x11, 0x11, 0x11),
                Mode.IRQ, List.of(0x1F, 0x1F, 0x12, 0x12),
                Mode.SUPERVISOR, List.of(0x1F, 0x1F, 0x13, 0x13),
                Mode.ABORT, List.of(0x1F, 0x1F, 0x17, 0x17),
                Mode.HYP, List.of(0x1F, 0x1F, 0x1A, 0x1F),
                Mode.UNDEFINED, List.of(0x1F, 0x1F, 0x1B, 0x1B));
        r7r8SpLr.forEach((mode, expected) -> {
            assertThat(Stream.of(7, 8, 13, 14).map(n -> core.registers().get(mode, n)))
                    .isEqualTo(expected);
            core.setCpsr(mode.bits);
            assertThat(Stream.of(7, 8, 13, 14).map(n -> core.slots[n])).isEqualTo(expected);
        });
    }

    @ParameterizedTest
    @CsvSource({
        "e128f200, FIQ, 8",
        "e125f200, USER, 13",
        "e120f300, IRQ, 14",
        "e123f300, SUPERVISOR, 13",
        "e125f300, ABORT, 13",
        "e126f300, UNDEFINED, 14"
    })
    void bankedTransfersReachTheRegisterNamed(String msr, Mode mode, int register) {
        int word = Integer.parseUnsignedInt(msr, 16);
        core.slots[0] = 42;
        assertCompletes(Mode.HYP, word, (word & 0xFFDF_0FFF) | 0x1000);
        assertThat(core.registers().get(mode, register)).isEqualTo(42);
        assertThat(core.slots[1]).isEqualTo(42);
        assertUndefined(Mode.USER, word);
    }

    @Test
    void hypModeMayNameItsOwnSpsrAndTheUsersLinkRegister() {
        core.slots[0] = 0x1D3;
        core.slots[1] = 0x1234;
        assertCompletes(Mode.HYP, 0xE16E_F300, 0xE126_F201, 0xE12E_F301, 0xE126_F201);
        assertThat(List.of(core.savedStatus(), core.slots[Slots.LR], link())).containsExactly(0x1D3, 0x1234, 0x1234);
        assertUndefined(Mode.SUPERVISOR, 0xE16E_F300);
    }

    @Test
    void userModeReadsTheMasksButChangesOnlyFlags() {
        core.setCpsr(0x90);
        core.slots[0] = 0xFFFF_FD7F;
        rig.execute(A32.MSR_CPSR_R0, A32.CPS | 0x13, A32.MRS_R0_CPSR);
        assertThat(core.slots[0]).isEqualTo(0xF80F_0090);
    }

    @Test
    void aChangeOfModeIntoOrOutOfHypModeIsIllegal() {
        run(Mode.SUPERVISOR, A32.CPS | 0x1A, A32.NOP);
        assertTaken(Mode.UNDEFINED, 4);
        assertThat(core.savedStatus()).isEqualTo(0x10_0013);
        run(Mode.HYP, A32.CPS | 0x13, A32.NOP);
        assertTaken(Mode.HYP, 4);
        assertThat(get(SysReg.HSR)).isEqualTo(0x3A00_0000);
    }

    @Test
    void startUpCodeThatKnowsNothingOfHypModeGoesOnWithWarnings() {
        Rig bare = new Rig();
        // msr cpsr_c, #0x51
        bare.execute(0xE321_F051, A32.VMOV_S0_R0);
        assertThat(bare.core().pc).isEqualTo(Rig.CODE + 8);
        assertThat(bare.core().cpsr()).isEqualTo(0x15A);
        assertThat(bare.warnings).singleElement().asString().contains("FPEXC.EN");
    }

    @Test
    void anIgnoredChangeOfModeIsToldOnlyOnceTheModeMatters() {
        int toFiq = 0xE321_F0D1;
        int setVbar = A32.write("0 12 0 0");
        for (int[] program : new int[][] {{toFiq, setVbar}, {setVbar, toFiq}, {toFiq, A32.SVC}}) {
            Rig bare = new Rig();
            bare.execute(program[0]);
            assertThat(bare.warnings).isEmpty();
            bare.execute(program[1]);
            assertThat(bare.warnings).singleElement().asString().contains("cannot leave Hyp mode");
        }
    }

    @Test
    void invalidatingAllOfTheDataCacheOrOfATlbDoesNothing() {
        assertCompletes(Mode.SUPERVISOR, A32.write("0 15 15 0"), A32.write("0 8 7 0"), A32.write("0 8 3 1"));
        assertCompletes(Mode.HYP, A32.write("4 8 7 0"));
        assertUndefined(Mode.SUPERVISOR, A32.write("4 8 7 0"));
        assertUndefined(Mode.USER, A32.write("0 8 7 0"));
        assertThat(rig.warnings).isEmpty();
    }

    @Test
    void bitOneOfTheHcrIsAlwaysSet() {
        assertThat(get(SysReg.HCR)).isEqualTo(2);
        set(SysReg.HCR, 0);
        assertThat(get(SysReg.HCR)).isEqualTo(2);
    }

    @Test
    void aProgramThatKnowsNothingOfHypModeCanCountItsCycles() {
        Rig bare = new Rig();
        bare.core().slots[0] = 0x8000_0001;
        bare.execute(A32.write("0 9 12 1"), A32.write("0 9 12 0"), A32.NOP, A32.NOP, A32.read("0 9 13 0"));
        assertThat(bare.core().slots[0]).isPositive();
        assertThat(bare.warnings).singleElement().asString().contains("NSH");

        bare.withVectors();
        long counted = bare.core().system().read(SysReg.PMCCNTR);
        bare.execute(A32.NOP, A32.NOP);
        assertThat(bare.core().system().read(SysReg.PMCCNTR)).isEqualTo(counted);
    }

    @Test
    void setendSwapsDataUnlessItIsDisabled() {
        rig.put(Rig.DATA, 0x1122_3344);
        core.slots[1] = Rig.DATA;
        assertCompletes(Mode.USER, 0xF101_0200, A32.LDR_R0_R1);
        assertThat(core.slots[0]).isEqualTo(0x4433_2211);
        turnOn(SysReg.SCTLR, Control.SED);
        assertUndefined(Mode.USER, 0xF101_0200);
    }

    @Test
    void floatingPointNeedsEveryEnable() {
        int vmsrFpexc = 0xEEE8_0A10;
        core.slots[0] = 1 << 30;
        assertUndefined(Mode.HYP, A32.VMOV_S0_R0);
        assertUndefined(Mode.SYSTEM, vmsrFpexc);
        set(SysReg.CPACR, 0x50_0000);
        assertUndefined(Mode.SYSTEM, A32.VMOV_S0_R0);
        assertCompletes(Mode.SYSTEM, vmsrFpexc, A32.VMOV_S0_R0);
        assertUndefined(Mode.USER, A32.VMOV_S0_R0);
        set(SysReg.CPACR, 0x80F0_0000);
        assertCompletes(Mode.USER, A32.VMOV_S0_R0);
        assertThat(core.slots[Slots.SIMD_OFF.index()]).isNotZero();
        assertUndefined(Mode.USER, vmsrFpexc);
        set(SysReg.HCR, Hcr.TID3);
        // vmrs r2, mvfr0
        run(Mode.SYSTEM, 0xEEF7_2A10);
        assertHypTrap(0x23E1_DC41);
        turnOn(SysReg.HCPTR, 0xC00);
        run(Mode.USER, A32.VMOV_S0_R0);
        assertHypTrap(0x1FE0_0000);
        set(SysReg.CPACR, 0xF0_0000);
        // vadd.i32 d0, d0, d0
        run(Mode.USER, 0xF220_0800);
        assertHypTrap(0x1FE0_002A);
        assertUndefined(Mode.HYP, A32.VMOV_S0_R0);
    }
}
