package hirtos.emu.arm.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.time.Time;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SynchronisationTest extends CoreTestBase {
    private static final int NE = 1;

    @Test
    void aStoreExclusivePassesOnceAfterALoadExclusiveOfTheSamePlace() {
        core.slots[1] = Rig.DATA;
        run(Mode.USER, A32.LDREX_R0_R1, A32.STR_R0_R1, A32.STREX_R2_R0_R1);
        assertThat(core.slots[2]).isZero();
        core.slots[0] = 9;
        run(Mode.USER, A32.STREX_R2_R0_R1);
        assertThat(List.of(core.slots[2], rig.machine.ram().readWord(Rig.DATA))).containsExactly(1, 0);
    }

    @ParameterizedTest
    @ValueSource(ints = {A32.CLREX, A32.MOVS_PC_LR, 0xE281_1040})
    void clrexAReturnOrAnotherAddressFailsIt(int between) {
        core.slots[1] = Rig.DATA;
        core.registers().setSpsr(Mode.IRQ, Mode.USER.bits);
        core.registers().setLink(Mode.IRQ, Rig.CODE + 8);
        assertCompletes(Mode.IRQ, A32.LDREX_R0_R1, between, A32.STREX_R2_R0_R1);
        assertThat(core.slots[2]).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({"60, true", "64, false"})
    void anotherCoresStoreToTheGranuleClearsTheMonitorAndSendsAnEvent(int offset, boolean heard) {
        Rig two = new Rig(2, EngineMode.EAGER_JIT);
        two.put(Rig.CODE, A32.LDREX_R0_R1, A32.STR_R0_R1, A32.WFE, A32.STREX_R2_R0_R1, A32.WFI);
        two.put(Rig.CODE + 64, A32.STR_R0_R1, A32.WFI);
        two.core(0).slots[1] = Rig.DATA;
        two.core(1).slots[1] = Rig.DATA + offset;
        two.core(1).pc = Rig.CODE + 64;
        two.run();
        assertThat(two.core().pc).isEqualTo(Rig.CODE + (heard ? 20 : 12));
        assertThat(two.core().slots[2]).isEqualTo(heard ? 1 : 0);
    }

    @Test
    void atomicAdditionsOnThreeCoresLoseNothingAndStayInTranslatedCode() {
        int each = 100_003;
        Rig three = new Rig(3, EngineMode.EAGER_JIT);
        // add r0, r0, #1; and then cmp r2, #0; bne start; subs r3, r3, #1; bne start
        three.put(Rig.CODE, A32.LDREX_R0_R1, 0xE280_0001, A32.STREX_R2_R0_R1);
        three.put(Rig.CODE + 12, 0xE352_0000, 0x1AFF_FFFA, 0xE253_3001, 0x1AFF_FFF8, A32.WFI);
        for (int id = 0; id < 3; id++) {
            three.core(id).slots[1] = Rig.DATA;
            three.core(id).slots[3] = each;
        }
        three.run();
        long all = three.machine.cores().stream()
                .mapToLong(one -> one.instructions)
                .sum();
        assertThat(three.machine.ram().readWord(Rig.DATA)).isEqualTo(3 * each);
        assertThat(all).as("some were tried again").isGreaterThan(3 * (7L * each + 1));
        assertThat(all - three.machine.translatedInstructions()).isLessThan(all / 100);
    }

    @Test
    void sevWakesACoreThatWaitsAndIsKeptForOneThatDoesNot() {
        Rig three = new Rig(3, EngineMode.INTERPRETER);
        three.put(Rig.CODE, A32.SEV, A32.WFE, A32.WFE);
        three.core(0).pc = Rig.CODE + 4;
        three.core(2).pc = Rig.CODE + 4;
        three.run();
        assertThat(three.machine.cores()).allMatch(each -> each.isAsleep() && each.pc == Rig.CODE + 12);
    }

    @ParameterizedTest
    @CsvSource({"0xE320F003, 0x93, true", "0xE320F002, 0x93, false", "0xE320F002, 0x13, true"})
    void aMaskedInterruptEndsWfiButNotWfe(long word, int status, boolean wakes) {
        core.setCpsr(status);
        rig.execute((int) word);
        assertThat(core.isAsleep()).isTrue();
        rig.wires.get(0).drive(InterruptController.IRQ);
        assertThat(core.isAsleep()).isEqualTo(!wakes);
    }

    @Test
    void onlyAWaitThatWouldSleepIsTrapped() {
        set(SysReg.HCR, Hcr.TWI | Hcr.TWE);
        assertCompletes(Mode.USER, A32.SEVL, A32.WFE);
        run(Mode.USER, A32.WFE);
        assertHypTrap(0x07E0_0001);
        core.setCpsr(Mode.SYSTEM.bits | Psr.T);
        rig.execute(0xBF30);
        assertHypTrap(0x05E0_0000);
        turnOff(SysReg.SCTLR, Control.NTWI);
        assertUndefined(Mode.USER, A32.WFI);
    }

    @Test
    void enginesAndRestoredRunsAgreeOnCoresThatContendUnderInterrupts() {
        Rig reference = contention(EngineMode.INTERPRETER);
        reference.run();
        assertThat(reference.machine.ram().readWord(Rig.DATA)).isEqualTo(4 * 5000);
        assertThat(reference.core(3).slots[5]).isGreaterThan(100);
        Snapshot expected = Snapshot.of(reference.machine);

        Rig translated = contention(EngineMode.EAGER_JIT);
        translated.machine.limit(Time.SECOND);
        translated.machine.run(170 * Time.MICROSECOND);
        Snapshot midway = Snapshot.of(translated.machine);
        translated.run();
        assertThat(Snapshot.of(translated.machine)).isEqualTo(expected);
        midway.restore(translated.machine);
        translated.run();
        assertThat(Snapshot.of(translated.machine)).isEqualTo(expected);
    }

    /** Four cores in User mode each add to one word 5,000 times, while a timer interrupts them and R5 counts that. */
    private static Rig contention(EngineMode engine) {
        Rig four = new Rig(4, engine).withVectors();
        // add r0, #1; cmp r2, #0; subs r3, #1
        four.put(Rig.CODE, A32.LDREX_R0_R1, 0xE280_0001, A32.STREX_R2_R0_R1, 0xE352_0000, A32.branch(NE, -4));
        four.put(Rig.CODE + 20, 0xE253_3001, A32.branch(NE, -6), A32.SVC);
        four.put(Rig.VECTORS + 8, A32.write("0 14 2 1") | 2 << 12, A32.WFI);
        // mcr CNTP_TVAL, r4; add r5, #1; subs pc, lr, #4
        four.put(Rig.VECTORS + 0x18, A32.write("0 14 2 0") | 4 << 12, 0xE285_5001, 0xE25E_F004);
        for (int id = 0; id < 4; id++) {
            R52 each = four.core(id);
            each.setCpsr(Mode.USER.bits);
            each.slots[1] = Rig.DATA;
            each.slots[3] = 5000;
            each.slots[4] = 200 + id;
            each.system().write(SysReg.CNTP_CTL, 1);
        }
        return four;
    }
}
