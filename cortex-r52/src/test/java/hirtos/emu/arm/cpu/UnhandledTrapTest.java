package hirtos.emu.arm.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.machine.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnhandledTrapTest {
    private final Rig rig = new Rig();

    private Outcome.Faulted crash(int... words) {
        rig.put(Rig.CODE, words);
        return (Outcome.Faulted) rig.run();
    }

    @Test
    void zeroesAtAddressZeroAreNoTable() {
        rig.core().slots[1] = 0x9000_0000;
        Outcome.Faulted fault = crash(A32.NOP, A32.STR_R0_R1);
        assertThat(fault.cause()).isEqualTo("data abort: write to 0x90000000 (nothing is mapped there)");
        assertThat(fault.address()).isEqualTo(Rig.CODE + 4);
        assertThat(fault.details()).containsExactly("there is no vector table: HVBAR is not set");
    }

    @ParameterizedTest
    @CsvSource({"0x500108, 0x500108", "0x500109, 0x500108", "0x10004, 0x11000", "0x10005, 0x11000"})
    void aCoreThatRunsOffIntoZeroesStopsInTheFirstEmptyPage(int target, int stop) {
        rig.core().slots[1] = target;

        Outcome.Faulted fault = crash(A32.BX_R1);

        assertThat(fault.cause()).isEqualTo("execution has left the program");
        assertThat(fault.address()).isEqualTo(stop);
    }

    @Test
    void zeroesWithinAProgramAreRun() {
        rig.put(Rig.CODE + 0x800, A32.WFI);

        assertThat(rig.run()).isInstanceOf(Outcome.Asleep.class);
    }

    @Test
    void norIsOrdinaryCodeThatHappensToLieThere() {
        rig.put(0, 0xE92D_4010, 0xE3A0_0001);
        assertThat(crash(A32.UDF).details()).containsExactly("there is no vector table: HVBAR is not set");
    }

    @Test
    void aTableAtAddressZeroNeedsNoBaseRegister() {
        rig.put(0, A32.branch(14, 8), A32.WFI);
        rig.put(Rig.CODE, A32.UDF);
        assertThat(rig.run()).isInstanceOf(Outcome.Asleep.class);
    }

    @ParameterizedTest
    @CsvSource({
        // T32, the vector, the word after the table, where the loop is
        "false, 0xEAFFFFFE, 0, 0x00002004",
        "false, 0xEA000005, 0xEAFFFFFE, 0x00002020",
        "false, 0xE59FF014, 0x2004, 0x00002004",
        "true, 0xE7FE, 0, 0x00002004",
        "true, 0xBFFEF7FF, 0, 0x00002004",
        "true, 0xB80CF000, 0xE7FE, 0x00002020",
    })
    void aHandlerThatBranchesToItselfEndsTheRun(boolean thumb, long vector, long after, String loop) {
        rig.withVectors().put(Rig.HYP_VECTORS + 4, (int) vector);
        rig.put(Rig.HYP_VECTORS + 0x20, (int) after);
        rig.core().system().write(SysReg.HSCTLR, thumb ? Control.TE : 0);
        Outcome.Faulted fault = crash(A32.UDF);
        assertThat(fault.cause()).isEqualTo("undefined instruction 0xe7f000f0 at EL2");
        assertThat(fault.details()).containsExactly("the handler at " + loop + " is a branch to itself");
    }

    @Test
    void aHandlerThatKeepsFaultingIsReportedWithTheFirstCause() {
        rig.withVectors().put(Rig.HYP_VECTORS + 0x10, A32.LDR_R0_R1);
        rig.core().slots[1] = 0x9000_0000;
        Outcome.Faulted fault = crash(A32.BKPT);
        assertThat(fault.cause()).isEqualTo("breakpoint");
        assertThat(fault.address()).isEqualTo(Rig.CODE);
        assertThat(fault.details()).contains("the handler keeps faulting");
    }

    @Test
    void anMpuThatShutsOutTheVectorsIsNamed() {
        rig.withVectors().core().system().write(SysReg.HSCTLR, Control.M);
        Outcome.Faulted fault = crash(A32.NOP);
        assertThat(fault.cause())
                .isEqualTo("prefetch abort: fetch from 0x00010000 (no region of the EL2 MPU covers it)");
        assertThat(fault.details()).containsExactly("the vector at 0x0000200c is not executable");
    }
}
