package hirtos.emu.arm.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.machine.Outcome;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The generic timer, the event streams and the performance monitors. On the rig, the count goes up once a cycle. */
class TimerTest extends CoreTestBase {
    private static final int EL2_TOO = 1 << 27;

    private int asserted() {
        return rig.wires.get(0).asserted;
    }

    private void setCounter(int index, int type, long count) {
        core.system().write(new SysReg.Instance(SysReg.PMEVTYPER_N, index), type);
        core.system().write(new SysReg.Instance(SysReg.PMEVCNTR_N, index), count);
        set(SysReg.PMCNTENSET, 1 << index);
        set(SysReg.PMCR, 1);
    }

    private long counter(int index) {
        return core.system().read(new SysReg.Instance(SysReg.PMEVCNTR_N, index));
    }

    @ParameterizedTest
    @CsvSource({"CNTP, 30", "CNTV, 27", "CNTHP, 26"})
    void eachTimerWakesTheCoreOnItsOwnTickAndLine(String name, int intid) {
        SysReg control = SysReg.valueOf(name + "_CTL");
        set(SysReg.CNTVOFF, -5000);
        set(SysReg.valueOf(name + "_TVAL"), 1000);
        set(control, 1);
        assertThat(core.system().read(SysReg.valueOf(name + "_CVAL"))).isEqualTo(intid == 27 ? 6000 : 1000);
        rig.execute(A32.WFI);
        rig.machine.run(Rig.CLOCK.timeOf(999));
        assertThat(List.of(asserted(), get(control))).containsExactly(0, 1);
        rig.machine.run(Rig.CLOCK.timeOf(1000));
        assertThat(List.of(asserted(), get(control))).containsExactly(1 << intid, 5);
        assertThat(core.isAsleep()).isFalse();
        set(control, 3);
        assertThat(List.of(asserted(), get(control))).containsExactly(0, 7);
    }

    @Test
    void aNegativeTimerValueIsAlreadyDue() {
        rig.cluster.counter().set(100, true);
        set(SysReg.CNTP_TVAL, 0xFFFF_FFF6L);
        set(SysReg.CNTP_CTL, 1);
        assertThat(List.of(asserted(), get(SysReg.CNTP_TVAL))).containsExactly(1 << 30, -10);
    }

    @Test
    void aStoppedCounterStopsTheTimers() {
        set(SysReg.CNTP_CVAL, 50);
        set(SysReg.CNTP_CTL, 1);
        rig.cluster.counter().set(7, false);
        rig.put(Rig.CODE, A32.WFI);
        assertThat(rig.run()).isInstanceOf(Outcome.Asleep.class);
        assertThat(get(SysReg.CNTPCT)).isEqualTo(7);
    }

    @ParameterizedTest
    @CsvSource({
        "CNTKCTL, 1, 0 14",
        "CNTKCTL, 2, 1 14",
        "CNTKCTL, 2, 0 14 0 0",
        "CNTKCTL, 256, 3 14",
        "CNTKCTL, 512, 0 14 2 0",
        "PMUSERENR, 4, 0 9 13 0",
        "PMUSERENR, 8, 0 14 8 1",
        "PMUSERENR, 1, 0 9 12 0"
    })
    void el0NeedsLeave(SysReg control, int bits, String register) {
        assertUndefined(Mode.USER, A32.read(register));
        set(control, bits);
        assertCompletes(Mode.USER, A32.read(register));
    }

    @ParameterizedTest
    @CsvSource({"CNTHCTL, 0x94, 512", "CNTHCTL, 0x9C, 1024", "CNTKCTL, 0x94, 612"})
    void anEventStreamEndsAWaitAtTheChosenEdge(SysReg control, int value, int count) {
        set(SysReg.CNTVOFF, 100);
        set(control, value);
        rig.put(Rig.CODE, A32.WFE, A32.read("0 14"), A32.WFI);
        assertThat(rig.run()).isInstanceOf(Outcome.Asleep.class);
        assertThat(core.slots[0]).isEqualTo(count);
    }

    @Test
    void countersCountOnlyAtTheLevelsThatTheyAreSetFor() {
        setCounter(0, 0x08, 0);
        setCounter(1, 0x08 | 1 << 30, 0);
        setCounter(2, 0x08 | 1 << 31 | EL2_TOO, 0);
        setCounter(3, 0x09, 0);
        run(Mode.USER, A32.NOP, A32.SEVL, A32.SVC);
        run(Mode.SYSTEM, A32.NOP, A32.NOP, A32.SEVL, A32.HVC);
        run(Mode.HYP, A32.SEVL, A32.SVC);
        assertThat(List.of(counter(0), counter(1), counter(2), counter(3))).containsExactly(5L, 3L, 3L, 2L);
    }

    @Test
    void theCycleCounterInterruptsAsItOverflows() {
        set(SysReg.PMCCFILTR, EL2_TOO);
        set(SysReg.PMCCNTR, -1000);
        set(SysReg.PMINTENSET, 1 << 31);
        set(SysReg.PMCNTENSET, 1 << 31);
        set(SysReg.PMCR, 1);
        rig.put(Rig.CODE, A32.BRANCH_TO_SELF);
        rig.machine.run(Rig.CLOCK.timeOf(990));
        assertThat(asserted()).isZero();
        rig.machine.run(Rig.CLOCK.timeOf(1010));
        assertThat(asserted()).isEqualTo(1 << 23);
        assertThat(core.system().read(SysReg.PMCCNTR_64)).isEqualTo((1L << 32) - 1000 + core.cycles);
        set(SysReg.PMOVSR, 1 << 31);
        assertThat(asserted()).isZero();
    }

    @Test
    void aSoftwareIncrementCarriesIntoAChainedCounter() {
        setCounter(0, 0x00, -1);
        setCounter(1, 0x1E, 4);
        core.slots[0] = 3;
        run(Mode.SYSTEM, A32.write("0 9 12 4"));
        assertThat(List.of(counter(0), counter(1))).containsExactly(0L, 5L);
        assertThat(get(SysReg.PMOVSR)).isEqualTo(1);
    }

    @Test
    void aHypervisorKeepsTheHigherCounters() {
        set(SysReg.HDCR, 1);
        core.slots[0] = -1;
        run(Mode.SYSTEM, A32.write("0 9 12 1"), A32.read("0 9 12 0"));
        assertThat(List.of(core.slots[0], get(SysReg.PMCNTENSET))).containsExactly(0x4113_0800, 0x8000_0001);
    }
}
