package hirtos.emu.riscv;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Outcome;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Traps, CSRs and the PMP, against the privileged specification. */
class PrivilegeTest {
    private static final int CAUSE = 20;
    private static final int EPC = 21;
    private static final int TVAL = 22;
    private static final int STATUS = 23;

    private final Asm asm = new Asm(Rig.RAM).la(31, "handler").csrw(0x305, 31);

    /** Entry 15 lets user mode do anything that a lower entry does not match. */
    private Asm enterUserMode() {
        asm.csr(0x3BF, -1).csr(0x3A3, 0x1F00_0000);
        return asm.la(31, "user").csrw(0x341, 31).raw(Asm.MRET).label("user");
    }

    private Hart untilTrap() {
        asm.raw(Asm.ECALL).align().label("handler");
        return Rig.finish(asm.csrr(CAUSE, 0x342)
                .csrr(EPC, 0x341)
                .csrr(TVAL, 0x343)
                .csrr(STATUS, 0x300)
                .csrw(0x304, 0));
    }

    @Test
    void aTrapStacksTheInterruptEnableAndTheMode() {
        asm.csr(0x300, 0x8).label("here").raw(Asm.EBREAK);

        Hart hart = untilTrap();

        assertThat(hart.x(CAUSE)).isEqualTo(3);
        assertThat(hart.x(EPC)).isEqualTo(asm.addressOf("here"));
        assertThat(hart.x(STATUS)).isEqualTo(0x1880);
    }

    @ParameterizedTest
    @CsvSource({"0x30200073", "0x30002573", "0xc0002573"})
    void userModeCannotUseMretMachineCsrsOrClosedCounters(long word) {
        enterUserMode().raw((int) word);

        Hart hart = untilTrap();

        assertThat(hart.x(CAUSE)).isEqualTo(2);
        assertThat(hart.x(TVAL)).isEqualTo((int) word);
        assertThat(hart.x(STATUS) & 0x1800).isZero();
    }

    @ParameterizedTest
    @CsvSource({"0xf1401073, 2", "0xf1402573, 11", "0x18002573, 2", "0xc0006573, 11", "0xc000e573, 2"})
    void readOnlyCsrsRefuseWritesAndAbsentOnesEverything(long word, int cause) {
        asm.raw((int) word);

        assertThat(untilTrap().x(CAUSE)).isEqualTo(cause);
    }

    @Test
    void onlyTheCallAndTheReturnAreInterpretedAtAChangeOfMode() {
        enterUserMode().li(10, 20_000).label("again").raw(Asm.ECALL);
        addMany().addi(10, 10, -1).branch(Asm.NE, 10, 0, "again").poke(Rig.FINISHER, 0x5555);
        asm.align().label("handler");
        addMany().csrr(5, 0x341).addi(5, 5, 4).csrw(0x341, 5).raw(Asm.MRET);
        Rig rig = new Rig(asm, 1, EngineMode.EAGER_JIT);

        rig.run();

        assertThat(rig.hart(0).x(11)).isEqualTo(20_000 * 2 * 30);
        assertThat(rig.hart(0).instructions - rig.machine.translatedInstructions())
                .isLessThan(20_000 * 2);
    }

    private Asm addMany() {
        for (int i = 0; i < 30; i++) {
            asm.addi(11, 11, 1);
        }
        return asm;
    }

    @Test
    void aWriteToMinstretIsWhatTheNextInstructionReads() {
        asm.csr(0xB02, 1000)
                .csrr(10, 0xB02)
                .csrr(11, 0xB02)
                .csr(0x320, 4)
                .csrr(12, 0xB02)
                .csrr(13, 0xB02);

        Hart hart = untilTrap();

        assertThat(hart.x(10)).isEqualTo(1000);
        assertThat(hart.x(11)).isEqualTo(1001);
        assertThat(hart.x(13)).isEqualTo(hart.x(12));
    }

    /** Entry 1 is read-only. The addresses are offsets from the data, and pmpaddr0 is at 0x100. */
    @ParameterizedTest
    @CsvSource(textBlock = """
            TOR,   0x09, 0x50, 0x0fc, 8
            TOR,   0x09, 0x50, 0x0fe, 7
            TOR,   0x09, 0x50, 0x100, 7
            TOR,   0x09, 0x50, 0x13c, 7
            TOR,   0x09, 0x50, 0x140, 8
            empty, 0x09, 0x30, 0x0e0, 8
            NA4,   0x11, 0x50, 0x140, 7
            NA4,   0x11, 0x50, 0x144, 8
            NAPOT, 0x19, 0x53, 0x13c, 8
            NAPOT, 0x19, 0x53, 0x15c, 7
            NAPOT, 0x19, 0x53, 0x160, 8
            """)
    void pmpEntriesMatchTheirRanges(String mode, int config, int address, int offset, int cause) {
        asm.csr(0x3B0, (Rig.DATA + 0x100) >>> 2)
                .csr(0x3B1, (Rig.DATA >>> 2) + address)
                .csr(0x3A0, config << 8);
        enterUserMode()
                .li(5, Rig.DATA)
                .sw(0, 5, 0)
                .sw(0, 5, 0x200)
                .lw(6, 5, offset)
                .sw(5, 5, offset);

        assertThat(untilTrap().x(CAUSE)).as(mode).isEqualTo(cause);
    }

    @Test
    void aTranslatedLoopFaultsOnTheExactStoreThatLeavesItsRegion() {
        asm.csr(0x3B0, (Rig.DATA + 4 * 1001) >>> 2).csr(0x3A0, 0x10);
        enterUserMode()
                .li(5, Rig.DATA)
                .label("loop")
                .addi(10, 10, 1)
                .label("store")
                .sw(10, 5, 0);
        asm.addi(5, 5, 4).jal(0, "loop");

        Hart hart = untilTrap();

        assertThat(hart.x(10)).isEqualTo(1002);
        assertThat(hart.x(EPC)).isEqualTo(asm.addressOf("store"));
        assertThat(hart.x(TVAL)).isEqualTo(Rig.DATA + 4 * 1001);
    }

    @Test
    void translatedCodeStopsBeingExecutableWhenThePmpSaysSo() {
        asm.addi(11, 0, 100).label("loop").jal(1, "callee").addi(11, 11, -1).branch(Asm.NE, 11, 0, "loop");
        asm.la(6, "callee").raw(Asm.typeI(0x13, 5, 6, 6, 2)).csrw(0x3B0, 6).csr(0x3A0, 0x91);
        asm.addi(11, 0, 100).jal(0, "loop").label("callee").addi(10, 10, 1).jalr(0, 1);

        Hart hart = untilTrap();

        assertThat(hart.x(CAUSE)).isEqualTo(1);
        assertThat(hart.x(TVAL)).isEqualTo(asm.addressOf("callee"));
        assertThat(hart.x(10)).isEqualTo(100);
    }

    @Test
    void aLockedTorEntryBindsMachineModeAndFreezesBothItsAddresses() {
        asm.csr(0x3B0, Rig.DATA >>> 2)
                .csr(0x3B1, (Rig.DATA + 64) >>> 2)
                .poke(Rig.DATA, 1)
                .csr(0x3A0, 0x8900);
        asm.csrw(0x3B0, 0)
                .csrw(0x3B1, 0)
                .csrw(0x3A0, 0)
                .csrr(10, 0x3B0)
                .csrr(11, 0x3A0)
                .poke(Rig.DATA, 2);

        Hart hart = untilTrap();

        assertThat(hart.x(10)).isEqualTo(Rig.DATA >>> 2);
        assertThat(hart.x(11)).isEqualTo(0x8900);
        assertThat(hart.x(CAUSE)).isEqualTo(7);
    }

    @Test
    void mprvGivesMachineModesLoadsTheRightsOfUserMode() {
        asm.li(5, Rig.DATA).lw(6, 5, 0).csr(0x300, 1 << 17).lw(6, 5, 0);

        assertThat(untilTrap().x(CAUSE)).isEqualTo(5);
    }

    @Test
    void anInterruptThatCameWhileMaskedIsTakenWhenUnmasked() {
        asm.csr(0x304, 0x88).poke(Rig.MSIP, 1).csr(0x300, 0x8).label("next");

        Hart hart = untilTrap();

        assertThat(hart.x(CAUSE)).as("software comes before timer").isEqualTo(0x8000_0003);
        assertThat(hart.x(EPC)).isEqualTo(asm.addressOf("next"));
    }

    @Test
    void vectoredInterruptsGoFourBytesForEachCauseBeyondTheBase() {
        asm.la(31, "handler")
                .addi(31, 31, 1 - 4 * 7)
                .csrw(0x305, 31)
                .csr(0x304, 0x80)
                .csr(0x300, 0x8);

        assertThat(untilTrap().x(CAUSE)).isEqualTo(0x8000_0007);
    }

    @Test
    void aTrapWithNoHandlerStopsTheRunAndNamesItsCause() {
        Asm bare = new Asm(Rig.RAM).raw(Asm.NOP).lw(5, 0, 16);

        assertThat(new Rig(bare).run()).isInstanceOfSatisfying(Outcome.Faulted.class, fault -> {
            assertThat(fault.cause()).contains("load access fault at 0x00000010");
            assertThat(fault.address()).isEqualTo(Rig.RAM + 4);
        });
    }

    @Test
    void aHandlerThatKeepsFaultingIsReportedWithTheFirstCause() {
        asm.label("first").raw(0x1005_252F).label("handler").addi(2, 2, -16).sw(1, 2, 0);

        assertThat(new Rig(asm).run()).isInstanceOfSatisfying(Outcome.Faulted.class, fault -> {
            assertThat(fault.cause()).contains("illegal instruction", "atomic");
            assertThat(fault.address()).isEqualTo(asm.addressOf("first"));
            assertThat(fault.details().get(0)).contains("store access fault");
        });
    }
}
