package hirtos.emu.arm.gic;

import static hirtos.emu.arm.cpu.InterruptController.FIQ;
import static hirtos.emu.arm.cpu.InterruptController.IRQ;
import static hirtos.emu.arm.cpu.InterruptController.UNDEFINED;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.state.Snapshot;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CpuInterfaceTest extends GicRig {
    @Test
    void theMostUrgentComesFirstAndThenTheLowestNumber() {
        pend(100, 0x40);
        pend(3, 0x80);
        pend(40, 0x40);
        pend(30, 0x10);
        for (int intid : new int[] {30, 40, 100, 3, 1023}) {
            assertThat(read(IAR1)).isEqualTo(intid);
            write(EOIR1, intid);
        }
        assertThat(read(RPR)).isEqualTo(0xFF);
    }

    @Test
    void onlyPrioritiesBelowTheMaskAreSignalled() {
        pend(40, 0x40);
        write(PMR, 0x47);
        assertThat(read(PMR)).isEqualTo(0x40);
        assertThat(cpu.signals()).isZero();
        assertThat(read(HPPIR1)).isEqualTo(40);
        assertThat(read(IAR1)).isEqualTo(1023);
        write(PMR, 0x48);
        assertThat(cpu.signals()).isEqualTo(IRQ);
    }

    @Test
    void groupZeroIsAnFiqAndHidesALessUrgentIrq() {
        pend(40, 0x40);
        enable(41, Group.ZERO, 0x20).setPending(true);
        assertThat(cpu.signals()).isEqualTo(FIQ);
        assertThat(read(IAR1)).isEqualTo(1023);
        assertThat(read(IAR0)).isEqualTo(41);
        write(EOIR1, 41);
        assertThat(read(RPR)).as("an end in the wrong group").isEqualTo(0x20);
        write(EOIR0, 41);
        assertThat(cpu.signals()).isEqualTo(IRQ);
    }

    @Test
    void aGroupNeedsBothTheDistributorAndTheInterface() {
        pend(40, 0x40);
        gicd.write(0, 4, 1);
        assertThat(cpu.signals()).isZero();
        gicd.write(0, 4, 2);
        assertThat(cpu.signals()).isEqualTo(IRQ);
        write(IGRPEN1, 0);
        assertThat(cpu.signals()).isZero();
    }

    @ParameterizedTest
    @CsvSource({
        // CBPR, BPR0, BPR1, then whether 0x40 preempts 0x58, and the running priority of 0x58.
        "0, 7, 3, true, 0x58",
        "0, 2, 4, true, 0x50",
        "0, 2, 5, false, 0x40",
        "1, 3, 7, true, 0x50",
        "1, 4, 3, false, 0x40",
        "1, 7, 3, false, 0x00"
    })
    void onlyAMoreUrgentGroupPriorityPreempts(int common, int bpr0, int bpr1, boolean preempts, int running) {
        write(BPR0, bpr0);
        write(BPR1, bpr1);
        write(CTLR, common);
        pend(40, 0x58);
        assertThat(read(IAR1)).isEqualTo(40);
        assertThat(read(RPR)).isEqualTo(running);
        assertThat(read(AP1R0)).isEqualTo(1L << (running / 8));
        pend(41, 0x40);
        assertThat(read(IAR1)).isEqualTo(preempts ? 41 : 1023);
    }

    @Test
    void binaryPointsHaveAFloorAndCanBeCommon() {
        write(BPR0, 0);
        write(BPR1, 0);
        assertThat(new long[] {read(BPR0), read(BPR1)}).containsExactly(2, 3);
        write(CTLR, 1);
        write(BPR0, 5);
        write(BPR1, 4);
        assertThat(read(BPR1)).isEqualTo(6);
        write(CTLR, 0);
        assertThat(read(BPR1)).isEqualTo(3);
    }

    @Test
    void aSplitEndDropsThePriorityAndLeavesTheInterruptActive() {
        write(CTLR, 2);
        assertThat(read(CTLR)).isEqualTo(0x402);
        Interrupt interrupt = pend(40, 0x40);
        write(EOIR1, read(IAR1));
        interrupt.setPending(true);
        assertThat(read(RPR)).isEqualTo(0xFF);
        assertThat(cpu.signals()).isZero();
        write(DIR, 40);
        assertThat(cpu.signals()).isEqualTo(IRQ);
    }

    @Test
    void aLevelIsPendingWhileAssertedAndAnEdgeUntilTaken() {
        Interrupt interrupt = enable(40, Group.ONE, 0);
        interrupt.set(true);
        write(EOIR1, read(IAR1));
        gicd.write(0x284, 4, 1 << 8);
        assertThat(interrupt.isPending()).isTrue();
        interrupt.set(false);
        assertThat(cpu.signals()).isZero();

        gicd.write(0xC08, 4, 2 << 16);
        interrupt.set(true);
        interrupt.set(false);
        assertThat(read(IAR1)).isEqualTo(40);
        interrupt.set(true);
        write(EOIR1, 40);
        write(EOIR1, read(IAR1));
        assertThat(interrupt.isPending()).isFalse();
    }

    @Test
    void anSpiGoesToTheCoreThatItsRouterNamesAndNoOther() {
        List<Integer> heard = new ArrayList<>();
        gic.controller(1).onSignalChange(() -> heard.add(gic.controller(1).signals()));
        pend(40, 0);
        gicd.write(0x6000 + (8 * 40), 4, 1);
        assertThat(cpu.signals()).isZero();
        gicd.write(0x6000 + (8 * 40), 4, 0x101);
        assertThat(heard).containsExactly(IRQ, 0);
    }

    @ParameterizedTest
    @CsvSource({
        "0x05000001, true, false",
        "0x05000002, false, true",
        "0x10005000001, false, true",
        "0x05010003, false, false"
    })
    void anSgiGoesToItsListOrToAllOthers(long value, boolean first, boolean second) {
        write(SGI1R, value);
        assertThat(gic.interrupt(0, 5).isPending()).isEqualTo(first);
        assertThat(gic.interrupt(1, 5).isPending()).isEqualTo(second);
    }

    @Test
    void aGroupZeroSgiDoesNotReachGroupOne() {
        enable(5, Group.ONE, 0);
        write(SGI0R, 0x0500_0003);
        assertThat(gic.interrupt(0, 5).isPending()).isFalse();
        assertThat(gic.interrupt(1, 5).isPending()).isTrue();
    }

    @Test
    void aWrongDirectionOrAnAbsentRegisterIsUndefined() {
        assertThat(List.of(read(EOIR1), read(SGI1R), read(icc(9, 1)), cpu.write(IAR1, NATIVE, 0)))
                .containsOnly(UNDEFINED);
    }

    @Test
    void aRestoredControllerSignalsWhatItDid() {
        pend(40, 0x40);
        read(IAR1);
        pend(90, 0x20);
        Snapshot saved = Snapshot.of(gic);
        gicd.reset();
        assertThat(cpu.signals()).isZero();
        saved.restore(gic);
        assertThat(new long[] {cpu.signals(), read(RPR), read(IAR1)}).containsExactly(IRQ, 0x40, 90);
    }
}
