package hirtos.emu.riscv.virt;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.time.Time;
import hirtos.emu.riscv.Asm;
import hirtos.emu.riscv.Rig;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VirtBoardTest {
    private static final int PLIC = 0x0C00_0000;

    private final Asm asm = new Asm(Rig.RAM);

    @ParameterizedTest
    @CsvSource({"0x5555, 0", "0x2a3333, 42"})
    void theFinisherEndsTheRun(int command, int status) {
        Rig rig = new Rig(asm.poke(Rig.UART, 'a').poke(Rig.FINISHER, command).poke(Rig.UART, 'b'));

        assertThat(rig.run()).isEqualTo(new Outcome.Exited(status));
        assertThat(rig.printed).hasToString("a");
    }

    @Test
    void aResetStartsTheImageAgainAndKeepsOtherRam() {
        asm.poke(Rig.UART, 'a')
                .li(5, Rig.DATA)
                .lw(6, 5, 0)
                .branch(Asm.NE, 6, 0, "second")
                .sw(5, 5, 0);
        Rig rig = new Rig(asm.poke(Rig.FINISHER, 0x7777).raw(0).label("second").poke(Rig.FINISHER, 0x5555));

        assertThat(rig.run()).isEqualTo(new Outcome.Exited(0));
        assertThat(rig.printed).hasToString("aa");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void aSleepingHartWakesOnTheCycleThatItsTimerIsDue(int cores) {
        asm.branch(Asm.EQ, 10, 0, "first").label("busy").jal(0, "busy").label("first");
        asm.poke(Rig.MTIMECMP, 12_345)
                .csr(0x304, 0x80)
                .raw(Asm.WFI)
                .csrr(11, 0xB00)
                .poke(Rig.FINISHER, 0x5555);
        Rig rig = new Rig(asm, cores, EngineMode.EAGER_JIT);

        rig.run();

        assertThat(rig.hart(0).x(11)).as("160 MHz against 10 MHz").isEqualTo(12_345 * 16);
        assertThat(rig.hart(0).idleCycles()).isBetween(12_345L * 16 - 50, 12_345L * 16);
    }

    @Test
    void aTimerInterruptLandsOnItsCycleInATranslatedLoop() {
        asm.la(31, "handler")
                .csrw(0x305, 31)
                .poke(Rig.MTIMECMP, 10_000)
                .csr(0x304, 0x80)
                .csr(0x300, 8);
        asm.label("loop");
        for (int i = 0; i < 50; i++) {
            asm.addi(10, 10, 1);
        }
        asm.jal(0, "loop").label("handler").csrr(11, 0xB00).csrw(0x304, 0);

        int trapEntry = 4;
        assertThat(Rig.finish(asm).x(11) - trapEntry).isBetween(160_000, 160_001);
    }

    @Test
    void oneHartWakesAnotherThroughMsip() {
        asm.branch(Asm.NE, 10, 0, "sender")
                .csr(0x304, 8)
                .raw(Asm.WFI)
                .csrr(11, 0xB00)
                .poke(Rig.FINISHER, 0x5555);
        asm.label("sender").li(5, 100_000).label("spin").addi(5, 5, -1).branch(Asm.NE, 5, 0, "spin");
        Rig rig = new Rig(asm.csrr(11, 0xB00).poke(Rig.MSIP, 1).raw(Asm.WFI), 2, EngineMode.EAGER_JIT);

        assertThat(rig.run()).isEqualTo(new Outcome.Exited(0));
        assertThat(rig.hart(0).x(11) - rig.hart(1).x(11)).isBetween(0, 10);
    }

    @Test
    void aTimeLimitEndsABusyOrASleepingMachineExactlyThere() {
        Rig busy = new Rig(new Asm(Rig.RAM).label("spin").jal(0, "spin"));
        Rig asleep = new Rig(asm.poke(Rig.MTIMECMP + 4, 1).csr(0x304, 0x80).raw(Asm.WFI));

        for (Rig rig : List.of(busy, asleep)) {
            assertThat(rig.run()).isInstanceOf(Outcome.OutOfTime.class);
            assertThat(rig.machine.now()).isEqualTo(Time.SECOND);
            assertThat(rig.hart(0).cycles).isEqualTo(160_000_000);
        }
    }

    @Test
    void inputRaisesTheUartsInterruptThroughThePlic() {
        asm.poke(PLIC + 4 * 10, 1)
                .poke(PLIC + 0x2000, 1 << 10)
                .poke(Rig.UART, '>')
                .li(5, Rig.UART)
                .addi(6, 0, 1);
        asm.store(0, 6, 5, 1)
                .csr(0x304, 0x800)
                .raw(Asm.WFI)
                .li(7, PLIC + 0x20_0004)
                .lw(10, 7, 0)
                .load(4, 11, 5, 2);
        Rig rig = new Rig(asm.load(4, 12, 5, 0)
                .sw(10, 7, 0)
                .csrr(13, 0x344)
                .csrw(0x304, 0)
                .raw(Asm.WFI));

        assertThat(rig.run()).isInstanceOf(Outcome.Asleep.class);
        assertThat(rig.machine.input().isAwaited()).isTrue();
        rig.machine.input().offer(new byte[] {'k'});
        rig.run();

        assertThat(rig.hart(0).x(10)).as("claim").isEqualTo(10);
        assertThat(rig.hart(0).x(11)).as("IIR").isEqualTo(4);
        assertThat(rig.hart(0).x(12)).isEqualTo('k');
        assertThat(rig.hart(0).x(13) & 0x800).isZero();
    }

    @Test
    void theDivisorLatchIsNotOutput() {
        asm.li(5, Rig.UART).addi(6, 0, 0x83).store(0, 6, 5, 3).store(0, 6, 5, 0).load(4, 10, 5, 0);
        Rig rig = new Rig(
                asm.store(0, 0, 5, 3).poke(Rig.UART, 'x').load(4, 11, 5, 5).raw(Asm.WFI));

        rig.run();

        assertThat(rig.printed).hasToString("x");
        assertThat(rig.hart(0).x(10)).isEqualTo(0x83);
        assertThat(rig.hart(0).x(11)).as("LSR").isEqualTo(0x60);
    }

    @Test
    void semihostingWritesAndExits() {
        asm.poke(Rig.DATA, 'h' | 'i' << 8);
        for (int[] call : new int[][] {{0x04, Rig.DATA}, {0x18, 0x20026}}) {
            asm.li(10, call[0]).li(11, call[1]).raw(0x01F0_1013).raw(Asm.EBREAK).raw(0x4070_5013);
        }
        Rig rig = new Rig(asm);

        assertThat(rig.run()).isEqualTo(new Outcome.Exited(0));
        assertThat(rig.printed).hasToString("hi");
    }

    @Test
    void aSweepOverOneDeviceIsCutShortAndHidesNoOtherWarning() {
        asm.li(5, 0x2000_0000).li(6, 0x2000_1000).label("clear").sw(0, 5, 0).addi(5, 5, 4);
        Rig rig = new Rig(asm.branch(Asm.NE, 5, 6, "clear").poke(0x0010_1000, 1).raw(Asm.WFI));

        rig.run();

        assertThat(rig.warnings).hasSize(33);
        assertThat(rig.warnings.get(31)).startsWith("flash+0x7c").endsWith("left out)");
        assertThat(rig.warnings.get(32)).startsWith("goldfish-rtc");
    }

    @ParameterizedTest
    @CsvSource({"0x08b6252f, an atomic", "0x00b57553, floating point", "0x00305073, floating point"})
    void aMissingExtensionIsNamedEvenIfTheFirmwareHandlesTheTrap(int word, String extension) {
        asm.la(31, "handler").csrw(0x305, 31).raw(word).align().label("handler");
        Rig rig = new Rig(asm.poke(Rig.FINISHER, 0x5555));

        assertThat(rig.run()).isEqualTo(new Outcome.Exited(0));
        assertThat(rig.warnings).singleElement().asString().contains(extension, "-march=rv32imc");
    }

    @Test
    void theUnprivilegedEventCountersReadAsZero() {
        asm.li(10, 1).li(11, 1).csrr(10, 0xC03).csrr(11, 0xC9F);

        assertThat(Rig.finish(asm).slots).startsWith(new int[12]);
    }

    @Test
    void whatIsNotModelledIsNamedOnce() {
        Rig rig = new Rig(asm.li(5, 0x0010_1000).lw(6, 5, 4).lw(6, 5, 4).raw(Asm.WFI));

        rig.run();

        assertThat(rig.warnings).containsExactly("goldfish-rtc+0x4 is not modelled: it reads as zero");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void tohostPrintsAndExitsWhicheverHalfComesFirst(boolean highFirst) {
        if (highFirst) {
            asm.poke(Rig.DATA + 4, 0x0101_0000).poke(Rig.DATA, 'a');
        } else {
            asm.poke(Rig.DATA, 'a').poke(Rig.DATA + 4, 0x0101_0000);
        }
        Rig rig = new Rig(asm.poke(Rig.DATA, 7 << 1 | 1).label("spin").jal(0, "spin"));
        rig.machine.include(new HostTargetInterface(rig.machine, Rig.DATA, OptionalInt.empty()));

        assertThat(rig.run()).isEqualTo(new Outcome.Exited(7));
        assertThat(rig.printed).hasToString("a");
    }
}
