package hirtos.emu.arm.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.Hex;
import hirtos.emu.core.time.Time;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExceptionTest extends CoreTestBase {
    private static final int NOWHERE = 0x9000_0000;

    @ParameterizedTest
    @CsvSource({
        // instruction, CPSR before, mode, vector, link past the instruction, CPSR after
        "e7f000f0, 90000010, UNDEFINED, 4, 4, 9000009b",
        "0000de00, 00000030, UNDEFINED, 4, 2, 0000009b",
        "a000f7f0, 00000030, UNDEFINED, 4, 2, 0000009b",
        "ef000001, 00000210, SUPERVISOR, 8, 4, 00000093",
        "0000df01, 00000070, SUPERVISOR, 8, 2, 000000d3",
        "e1200070, 0000001f, ABORT, 12, 4, 00000197",
        "0000be00, 0000003f, ABORT, 12, 4, 00000197",
        "e5910000, 080f0013, ABORT, 16, 8, 080f0197",
        "00006808, 00000033, ABORT, 16, 8, 00000197",
        "e7f000f0, 0000001a, HYP, 4, 0, 000001da",
        "ef000001, 0000001a, HYP, 8, 4, 000001da",
        "e1400070, 0000001a, HYP, 8, 4, 000001da",
        "e1400070, 00000013, HYP, 20, 4, 000001da",
        "e5910000, 0000001a, HYP, 16, 0, 000001da",
    })
    void entrySetsTheModeLinkAndStatus(String word, String before, Mode mode, int vector, int past, String after) {
        core.setCpsr(Integer.parseUnsignedInt(before, 16));
        core.slots[1] = NOWHERE;
        rig.execute(Integer.parseUnsignedInt(word, 16));
        assertTaken(mode, vector);
        assertThat(link()).isEqualTo(Rig.CODE + past);
        assertThat(Hex.word(core.savedStatus())).isEqualTo("0x" + before);
        assertThat(Hex.word(core.cpsr())).isEqualTo("0x" + after);
    }

    @Test
    void theControlRegisterChoosesTheHandlersInstructionSetAndByteOrder() {
        turnOn(SysReg.SCTLR, Control.TE | Control.EE);
        run(Mode.USER, A32.SVC);
        assertThat(core.cpsr()).isEqualTo(0x2B3);
    }

    @Test
    void aCallInAnItBlockSavesTheNextInstructionsStateAndReturnsToIt() {
        rig.put(Rig.VECTORS + 8, A32.MOVS_PC_LR);
        // ite eq; svceq 0; movne r0, #1; movs r2, #2
        core.setCpsr(0x4000_0030);
        rig.execute(0xDF00_BF0C, 0x2202_2001);
        assertThat(core.savedStatus()).isEqualTo(0x4000_1830);
        rig.machine.run(Time.MICROSECOND);
        assertThat(core.slots[0]).isZero();
        assertThat(core.slots[2]).isEqualTo(2);
    }

    @Test
    void anAbortInAnItBlockSavesItsOwnState() {
        core.setCpsr(0x4000_0030);
        core.slots[1] = NOWHERE;
        // ite eq; ldreq r0, [r1]
        rig.execute(0x6808_BF0C);
        assertThat(core.savedStatus()).isEqualTo(0x4000_0C30);
    }

    @Test
    void abortsReportTheirStatusAndAddress() {
        core.slots[1] = NOWHERE;
        run(Mode.USER, A32.STR_R0_R1);
        assertThat(List.of(get(SysReg.DFSR), get(SysReg.DFAR))).containsExactly(0xA10, NOWHERE);
        run(Mode.HYP, A32.LDR_R0_R1);
        assertThat(List.of(get(SysReg.HSR), get(SysReg.HDFAR))).containsExactly(0x9600_0010, NOWHERE);
        run(Mode.USER, A32.BKPT);
        assertThat(get(SysReg.IFSR)).isEqualTo(0x222);
        core.slots[1] = Rig.DATA + 2;
        run(Mode.USER, A32.BX_R1);
        rig.step();
        assertTaken(Mode.ABORT, 0xC);
        assertThat(List.of(get(SysReg.IFSR), get(SysReg.IFAR), link()))
                .containsExactly(0x221, Rig.DATA + 2, Rig.DATA + 6);
    }

    @Test
    void eachLevelHasItsOwnAlignmentCheck() {
        turnOn(SysReg.SCTLR, Control.A);
        core.slots[1] = Rig.DATA + 1;
        assertCompletes(Mode.HYP, A32.LDR_R0_R1);
        run(Mode.SYSTEM, A32.LDR_R0_R1);
        assertThat(get(SysReg.DFSR)).isEqualTo(0x221);
    }

    @Test
    void trappingGeneralExceptionsSendsEl0sToHypMode() {
        set(SysReg.HCR, Hcr.TGE);
        run(Mode.USER, A32.SVC | 0x34_5678);
        assertHypTrap(0x4600_5678);
        run(Mode.USER, A32.UDF);
        assertHypTrap(0x0200_0000);
        core.slots[1] = NOWHERE;
        run(Mode.USER, A32.STR_R0_R1);
        assertHypTrap(0x9200_0050);
    }

    @Test
    void aHypervisorCallNeedsPrivilegeAndPermission() {
        run(Mode.SUPERVISOR, A32.HVC | 0x1_2304);
        assertHypTrap(0x4A00_1234);
        assertUndefined(Mode.USER, A32.HVC);
        set(SysReg.HCR, Hcr.HCD);
        assertUndefined(Mode.SUPERVISOR, A32.HVC);
    }

    @ParameterizedTest
    @ValueSource(ints = {0x1A, 0x16, 0x00})
    void anIllegalReturnKeepsTheModeAndMakesTheNextInstructionUndefined(int target) {
        core.registers().setSpsr(Mode.IRQ, 0x8000_0000 | target);
        core.registers().setLink(Mode.IRQ, Rig.DATA + 3);
        run(Mode.IRQ, A32.MOVS_PC_LR);
        rig.step();
        assertTaken(Mode.UNDEFINED, 4);
        assertThat(core.savedStatus()).isEqualTo(0x8010_0012);
        assertThat(link()).isEqualTo(Rig.DATA + 4);
    }

    @Test
    void aReturnToEl1IsIllegalWhileGeneralExceptionsAreTrapped() {
        set(SysReg.HCR, Hcr.TGE);
        core.registers().setSpsr(Mode.HYP, Mode.SUPERVISOR.bits);
        run(Mode.HYP, A32.ERET);
        rig.step();
        assertTaken(Mode.HYP, 4);
        assertThat(get(SysReg.HSR)).isEqualTo(0x3A00_0000);
    }

    /** ERET, MOVS PC, LDM with the PC and ^, and RFE. One that took no time could loop for ever within a cycle. */
    @ParameterizedTest
    @ValueSource(ints = {A32.ERET, A32.MOVS_PC_LR, 0xE8D1_8000, 0xF891_0A00})
    void everyFormOfReturnRestoresTheStatusAndRefillsThePipeline(int word) {
        rig.put(Rig.DATA, Rig.DATA + 0x43, 0x6000_0030);
        core.slots[1] = Rig.DATA;
        core.registers().setSpsr(Mode.IRQ, 0x6000_0030);
        core.registers().setLink(Mode.IRQ, Rig.DATA + 0x43);
        run(Mode.IRQ, word);
        assertThat(List.of(core.address(), core.cpsr())).containsExactly(Rig.DATA + 0x42, 0x6000_0030);
        assertThat(core.cycles).isGreaterThanOrEqualTo(8);
    }

    @Test
    void onlyModesWithAnSpsrReturn() {
        assertUndefined(Mode.USER, A32.ERET);
        assertUndefined(Mode.SYSTEM, A32.MOVS_PC_LR);
        assertUndefined(Mode.HYP, A32.MOVS_PC_LR);
    }

    @ParameterizedTest
    @CsvSource({
        // signals, HCR, CPSR before, CPSR after, vector
        "1, 0x00, 0x010, 0x192, 0x1018",
        "3, 0x00, 0x010, 0x1D1, 0x101C",
        "3, 0x00, 0x050, 0x1D2, 0x1018",
        "1, 0x00, 0x090, 0x090, 0",
        "1, 0x10, 0x093, 0x1DA, 0x2018",
        "2, 0x08, 0x0D3, 0x1DA, 0x201C",
        "1, 0x8000000, 0x090, 0x1DA, 0x2018",
        "1, 0x10, 0x09A, 0x09A, 0",
        "1, 0x00, 0x01A, 0x1DA, 0x2018",
        "4, 0x00, 0x010, 0x010, 0",
        "4, 0x10, 0x010, 0x192, 0x1018",
        "8, 0x08, 0x010, 0x1D1, 0x101C",
        "4, 0x10, 0x090, 0x090, 0",
        "4, 0x10, 0x01A, 0x01A, 0",
        "0, 0x90, 0x013, 0x192, 0x1018",
        "0, 0x48, 0x013, 0x1D1, 0x101C",
        "0, 0x80, 0x013, 0x013, 0",
        "0, 0x8000090, 0x010, 0x010, 0",
    })
    void interruptsAreMaskedAndRouted(int signals, int hcr, int before, int after, int vector) {
        set(SysReg.HCR, hcr);
        core.setCpsr(before);
        rig.wires.get(0).drive(signals);
        rig.execute(A32.NOP);
        assertThat(core.cpsr()).isEqualTo(after);
        assertThat(core.pc).isEqualTo(vector == 0 ? Rig.CODE + 4 : vector);
        if (vector != 0) {
            assertThat(link()).isEqualTo(Rig.CODE + (core.level() == 2 ? 0 : 4));
        }
    }

    @Test
    void aVirtualAbortIsTakenOnce() {
        set(SysReg.HCR, Hcr.AMO | Hcr.VA);
        core.setCpsr(Mode.SUPERVISOR.bits | Psr.A);
        rig.execute(A32.read("0 12 1 0"));
        assertThat(core.slots[0]).isEqualTo(0x100);
        run(Mode.SUPERVISOR, A32.NOP);
        assertTaken(Mode.ABORT, 0x10);
        assertThat(List.of(get(SysReg.DFSR), get(SysReg.HCR) & Hcr.VA, link())).containsExactly(0x211, 0, Rig.CODE + 8);
    }

    @Test
    void kernelsAtBothLevelsSeeTheirExceptionsFirst() {
        List<String> seen = new ArrayList<>();
        for (int level : List.of(1, 2)) {
            core.intercept(trap -> {
                boolean mine = trap.level() == level && trap.kind().isCall();
                if (mine) {
                    seen.add(level + ": " + core.describe(trap));
                    core.skipInstruction();
                }
                return mine;
            });
        }
        run(Mode.SYSTEM, A32.SVC | 5, A32.HVC | 6, A32.UDF);
        assertThat(seen).containsExactly("1: supervisor call 0x5", "2: hypervisor call 0x6");
        assertTaken(Mode.UNDEFINED, 4);
    }

    @ParameterizedTest
    @CsvSource({"0x10, ef123456", "0x1A, e10f0070", "0x33, bf00dfab", "0x30, bf00babc"})
    void semihostingWorksFromEveryState(int status, String word) {
        rig.put(Rig.DATA, 'x');
        core.setCpsr(status);
        core.slots[0] = 3;
        core.slots[1] = Rig.DATA;
        rig.execute(Integer.parseUnsignedInt(word, 16));
        assertThat(rig.printed).hasToString("x");
        assertThat(core.cpsr()).isEqualTo(status);
    }
}
