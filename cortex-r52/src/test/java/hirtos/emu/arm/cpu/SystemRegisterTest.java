package hirtos.emu.arm.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.arm.isa.SystemActions;
import hirtos.emu.core.Hex;
import hirtos.emu.core.ir.Effect;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SystemRegisterTest extends CoreTestBase {
    @ParameterizedTest
    @CsvSource({
        "0 0 0 0, 411fd133", "0 0 0 1, 8144c004", "0 0 0 2, 80000001", "0 0 0 4, 00001800", "0 0 0 5, 80000000",
        "0 0 1 1, 10111001", "1 0 0 0, 700fe01a", "0 1 0 0, 30c50838", "0 9 1 0, 8010001b", "0 9 1 1, 00000000",
        "1 15 3 0, af000000", "0 14 0 0, 05f5e100", "0 9 12 0, 41132000",
    })
    void el1ReadsTheResetValues(String register, String value) {
        assertCompletes(Mode.SUPERVISOR, A32.read(register));
        assertThat(Hex.word(core.slots[0])).isEqualTo("0x" + value);
    }

    @Test
    void aHypervisorChoosesTheIdentityThatEl1Sees() {
        set(SysReg.VMPIDR, 7);
        run(Mode.SUPERVISOR, A32.read("0 0 0 5"));
        assertThat(core.slots[0]).isEqualTo(7);
        run(Mode.HYP, A32.read("0 0 0 5"));
        assertThat(core.slots[0]).isEqualTo(0x8000_0000);
    }

    @Test
    void anAccessNeedsTheRightLevelAndDirection() {
        assertCompletes(Mode.USER, A32.write("0 13 0 2"), A32.read("0 13 0 3"), A32.write("0 7 10 5"));
        assertUndefined(Mode.USER, A32.write("0 13 0 3"));
        assertUndefined(Mode.USER, A32.read("0 1 0 0"));
        assertUndefined(Mode.SUPERVISOR, A32.read("4 1 1 0"));
        assertUndefined(Mode.SUPERVISOR, A32.write("0 14 0 0"));
        assertUndefined(Mode.HYP, A32.write("0 0 0 0"));
        assertUndefined(Mode.HYP, A32.read("0 7 5 0"));
        assertUndefined(Mode.HYP, A32.read("0 2 0 0"));
        turnOff(SysReg.SCTLR, Control.CP15BEN);
        assertUndefined(Mode.USER, A32.write("0 7 10 5"));
    }

    @ParameterizedTest
    @CsvSource({
        // control, bit that is flipped, register, read, HSR
        "HCR, 16, 0 0 0 4, true, 0fe80001", "HCR, 17, 1 0 0 1, true, 0fe24001", "HCR, 18, 0 0 2 5, true, 0fea0005",
        "HCR, 20, 0 9 1 0, true, 0fe02403", "HCR, 21, 0 1 0 1, false, 0fe20400", "HCR, 22, 0 7 6 2, false, 0fe41c0c",
        "HCR, 23, 0 7 14 1, false, 0fe21c1c", "HCR, 24, 0 7 5 0, false, 0fe01c0a", "HCR, 26, 0 6 3 0, false, 0fe01806",
        "HCR, 30, 0 1 0 0, true, 0fe00401", "HSTR, 13, 0 13 0 4, true, 0fe83401", "HSTR, 9, 0 9, true, 13e00413",
        "HCPTR, 31, 0 1 0 2, false, 0fe40400", "HDCR, 5, 0 9 12 0, true, 0fe02419", "HDCR, 6, 0 9 13 0, true, 0fe0241b",
        "CNTHCTL, 0, 0 14, true, 13e0041d", "CNTHCTL, 1, 0 14 2 1, false, 0fe23804",
    })
    void aHypervisorTrapsWhatItAsksFor(SysReg control, int bit, String register, boolean read, String syndrome) {
        int word = read ? A32.read(register) : A32.write(register);
        assertCompletes(Mode.SUPERVISOR, word);
        set(control, get(control) ^ 1 << bit);
        assertCompletes(Mode.HYP, word);
        run(Mode.SUPERVISOR, word);
        assertHypTrap(Integer.parseUnsignedInt(syndrome, 16));
        assertThat(link()).isEqualTo(Rig.CODE);
    }

    @Test
    void regionsAreReachedDirectlyOrThroughTheSelector() {
        core.slots[0] = 0x1234_5678;
        // PRBAR19, and then HPRLAR2.
        assertCompletes(Mode.HYP, A32.write("1 6 9 4"), A32.write("4 6 9 1"));
        set(SysReg.PRSELR, 19);
        set(SysReg.HPRSELR, 2);
        set(SysReg.HPRENR, 4);
        assertThat(List.of(get(SysReg.PRBAR), get(SysReg.HPRLAR))).containsExactly(0x1234_5658, 0x1234_5649);
        assertUndefined(Mode.HYP, A32.read("1 6 12 0"));
    }

    @Test
    void whatIsNotModelledIsNamed() {
        core.slots[0] = 0x8000_0003;
        assertCompletes(Mode.SUPERVISOR, A32.write("1 9 1 0"), A32.write("0 9 1 0"));
        assertThat(rig.warnings)
                .satisfiesExactly(
                        first -> assertThat(first).contains("IMP_CSCTLR is not modelled"),
                        second -> assertThat(second).contains("IMP_ATCMREGIONR"));
    }

    @Test
    void noAccessCanUpsetTheEmulator() {
        Random random = new Random(2);
        core.intercept(trap -> true);
        for (int n = 0; n < 1 << 16; n++) {
            core.setCpsr(List.of(0x10, 0x13, 0x1A).get(random.nextInt(3)));
            core.slots[0] = random.nextInt();
            core.slots[1] = random.nextInt();
            boolean wide = (n & 0x8000) != 0;
            SystemActions.SystemRegister register = new SystemActions.SystemRegister(
                    14 + (n >> 14 & 1), n >> 11 & 7, wide ? 0 : n >> 7 & 15, n >> 3 & 15, wide ? 0 : n & 7, wide);
            assertThat(List.of(core.writeSystemRegister(register, 0, 1), core.readSystemRegister(register, 0, 1)))
                    .doesNotContain(Effect.Flow.JUMPED);
        }
    }
}
