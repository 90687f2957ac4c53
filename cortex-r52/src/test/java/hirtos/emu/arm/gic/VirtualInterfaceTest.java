package hirtos.emu.arm.gic;

import static hirtos.emu.arm.cpu.InterruptController.IRQ;
import static hirtos.emu.arm.cpu.InterruptController.TRAPS_TO_HYP;
import static hirtos.emu.arm.cpu.InterruptController.UNDEFINED;
import static hirtos.emu.arm.cpu.InterruptController.VIRTUAL_FIQ;
import static hirtos.emu.arm.cpu.InterruptController.VIRTUAL_IRQ;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.arm.cpu.InterruptController.Origin;
import hirtos.emu.arm.isa.SystemActions.SystemRegister;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VirtualInterfaceTest extends GicRig {
    private static final SystemRegister HCR = ich(11, 0);
    private static final SystemRegister MISR = ich(11, 2);
    private static final SystemRegister EISR = ich(11, 3);
    private static final SystemRegister ELRSR = ich(11, 5);
    private static final SystemRegister VMCR = ich(11, 7);

    VirtualInterfaceTest() {
        cpu.write(VMCR, HYP, 0xF800_0003L);
        cpu.write(HCR, HYP, 1);
    }

    private static SystemRegister ich(int crm, int opc2) {
        return new SystemRegister(15, 4, 12, crm, opc2, false);
    }

    private void list(int n, int intid, long control) {
        cpu.write(ich(12, n), HYP, intid);
        cpu.write(ich(14, n), HYP, control);
    }

    @Test
    void aListedInterruptGoesFromPendingToActiveToEmpty() {
        list(2, 77, 0x5040_0000);
        list(0, 78, 0x4080_0000);
        assertThat(cpu.signals()).isEqualTo(VIRTUAL_IRQ);
        assertThat(cpu.read(ELRSR, HYP)).isEqualTo(0b1010);
        assertThat(cpu.read(IAR1, GUEST)).isEqualTo(77);
        assertThat(cpu.read(ich(14, 2), HYP)).isEqualTo(0x9040_0000L);
        assertThat(cpu.read(ich(9, 0), HYP)).isEqualTo(1 << 8);
        assertThat(cpu.read(RPR, HYP)).as("the physical one").isEqualTo(0xFF);
        assertThat(cpu.signals()).isZero();
        cpu.write(EOIR1, GUEST, 77);
        assertThat(cpu.read(ELRSR, HYP)).isEqualTo(0b1110);
        assertThat(cpu.signals()).isEqualTo(VIRTUAL_FIQ);
        cpu.write(HCR, HYP, 0);
        assertThat(cpu.signals()).isZero();
    }

    @Test
    void theGuestsEndDeactivatesALinkedPhysicalInterrupt() {
        Interrupt timer = pend(27, 0x40);
        cpu.write(CTLR, HYP, 2);
        cpu.write(EOIR1, HYP, cpu.read(IAR1, HYP));
        list(0, 30, 0x7040_001B);
        assertThat(cpu.read(ich(14, 0), HYP)).isEqualTo(0x7040_001B);
        assertThat(cpu.read(IAR1, GUEST)).isEqualTo(30);
        assertThat(timer.isActive()).isTrue();
        cpu.write(EOIR1, GUEST, 30);
        assertThat(timer.isActive()).isFalse();
    }

    @Test
    void anEndThatWasAskedAboutRaisesTheMaintenanceInterrupt() {
        enable(25, Group.ONE, 0);
        list(1, 77, 0x5040_0200);
        cpu.write(EOIR1, GUEST, cpu.read(IAR1, GUEST));
        assertThat(new long[] {cpu.signals(), cpu.read(MISR, HYP), cpu.read(EISR, HYP), cpu.read(ELRSR, HYP)})
                .containsExactly(IRQ, 1, 0b0010, 0b1101);
        list(1, 0, 0);
        assertThat(cpu.signals()).isZero();
    }

    @Test
    void anEndWithNoListRegisterIsCounted() {
        cpu.write(HCR, HYP, 5);
        cpu.write(ich(9, 0), HYP, 1 << 8);
        cpu.write(EOIR1, GUEST, 77);
        cpu.write(EOIR1, GUEST, 77);
        assertThat(cpu.read(HCR, HYP)).isEqualTo(0x0800_0005);
        assertThat(cpu.read(MISR, HYP)).isEqualTo(4);
    }

    @Test
    void theStatusShowsEachEnabledCondition() {
        cpu.write(HCR, HYP, 0xFF);
        assertThat(cpu.read(MISR, HYP)).as("U, NP, VGrp0E, VGrp1E").isEqualTo(0x5A);
        list(0, 1, 0x5000_0000);
        list(1, 2, 0x9000_0000L);
        cpu.write(IGRPEN1, GUEST, 0);
        assertThat(cpu.read(MISR, HYP)).as("VGrp0E, VGrp1D").isEqualTo(0x90);
    }

    @Test
    void theMachineControlRegisterHoldsWhatTheGuestSet() {
        cpu.write(PMR, GUEST, 0x80);
        cpu.write(BPR0, GUEST, 4);
        cpu.write(BPR1, GUEST, 6);
        cpu.write(CTLR, GUEST, 3);
        assertThat(cpu.read(VMCR, HYP)).isEqualTo(0x8098_021BL);
        assertThat(cpu.read(VMCR, GUEST)).isEqualTo(UNDEFINED);
        assertThat(cpu.read(PMR, HYP)).isEqualTo(0xF8);
    }

    @ParameterizedTest
    @CsvSource({"false, false, 5, 6, 0xF8", "true, false, 5, 3, 0x80", "false, true, 2, 6, 0x80"})
    void eachGroupIsVirtualByItsOwnOverride(boolean imo, boolean fmo, long bpr0, long bpr1, long mask) {
        write(BPR0, 5);
        write(BPR1, 6);
        cpu.write(PMR, GUEST, 0x80);
        Origin origin = new Origin(1, imo, fmo);
        assertThat(new long[] {cpu.read(BPR0, origin), cpu.read(BPR1, origin), cpu.read(PMR, origin)})
                .containsExactly(bpr0, bpr1, mask);
    }

    @ParameterizedTest
    @CsvSource({"10, PMR DIR", "11, BPR0", "12, BPR1", "14, DIR"})
    void eachTrapBitCatchesItsOwnRegisters(int bit, String caught) {
        cpu.write(HCR, HYP, 1L << bit);
        Map.of("PMR", PMR, "DIR", DIR, "BPR0", BPR0, "BPR1", BPR1).forEach((name, register) -> {
            assertThat(cpu.write(register, GUEST, 0) == TRAPS_TO_HYP).as(name).isEqualTo(caught.contains(name));
            assertThat(cpu.write(register, HYP, 0)).isZero();
        });
    }

    @Test
    void aGuestsSgiAlwaysTraps() {
        assertThat(cpu.write(SGI1R, GUEST, 1)).isEqualTo(TRAPS_TO_HYP);
        assertThat(gic.interrupt(0, 0).isPending()).isFalse();
    }
}
