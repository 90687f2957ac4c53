package hirtos.emu.riscv;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Outcome;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Section numbers are those of the CLIC draft of 2023-09-01. */
class ClicTest {
    private static final int MSTATUS = 0x300;
    private static final int MIE = 0x304;
    private static final int MTVEC = 0x305;
    private static final int MTVT = 0x307;
    private static final int MSCRATCH = 0x340;
    private static final int MEPC = 0x341;
    private static final int MCAUSE = 0x342;
    private static final int MIP = 0x344;
    private static final int MNXTI = 0x345;
    private static final int MINTTHRESH = 0x347;
    private static final int MSCRATCHCSW = 0x348;
    private static final int MSCRATCHCSWL = 0x349;
    private static final int MINTSTATUS = 0xFB1;
    private static final int CLIC = 0x0280_0000;
    private static final int PENDING = 1;
    private static final int ENABLED = 0x100;
    private static final int VECTORED = 0x1_0000;
    private static final int EDGE = 0x2_0000;
    private static final int INVERTED = 0x4_0000;
    private static final int MACHINE = 0xC0_0000;

    private final Asm a = new Asm(Rig.RAM)
            .la(5, "handler")
            .addi(5, 5, 3)
            .csrw(MTVEC, 5)
            .csr(MTVT, Rig.DATA)
            .poke(CLIC, 4);

    private static int input(int id) {
        return CLIC + 0x1000 + 4 * id;
    }

    private Asm raise(int id, int control, int attributes) {
        return a.poke(input(id), control << 24 | attributes | EDGE | ENABLED | PENDING);
    }

    private Asm peek(int rd, int address) {
        return a.li(30, address).lw(rd, 30, 0);
    }

    private void stop() {
        a.poke(Rig.FINISHER, 0x5555);
    }

    /** Ends the main program, and begins the common handler. */
    private Asm handler() {
        stop();
        while (a.here() % 64 != 0) {
            a.raw(Asm.NOP);
        }
        return a.label("handler");
    }

    private Hart run() {
        stop();
        Rig rig = new Rig(a);
        assertThat(rig.run()).isEqualTo(new Outcome.Exited(0));
        assertThat(rig.warnings).isEmpty();
        return rig.hart(0);
    }

    private void toUserMode() {
        a.csr(0x3B0, -1)
                .csr(0x3A0, 0x1F)
                .la(5, "user")
                .csrw(MEPC, 5)
                .raw(Asm.MRET)
                .label("user");
    }

    private static int csrrsi(int rd, int csr, int bits) {
        return Asm.typeI(0x73, 6, rd, bits, csr);
    }

    private static int csrrw(int rd, int csr, int rs1) {
        return Asm.typeI(0x73, 1, rd, rs1, csr);
    }

    /** 3.1.2 and 8.1.1. */
    @ParameterizedTest
    @CsvSource({"0, 0x00, 255", "1, 0x40, 127", "2, 0x80, 191", "4, 0x25, 47", "8, 0x25, 37", "15, 0x25, 37"})
    void aLevelIsTheTopBitsPaddedWithOnes(int bits, int control, int level) {
        a.poke(CLIC, bits);
        raise(20, control, 0).csr(MSTATUS, 8);
        handler().csrr(10, MINTSTATUS);
        assertThat(run().x(10) >>> 24).isEqualTo(level);
    }

    /** 3.1.3. */
    @ParameterizedTest
    @CsvSource({"0x30, 0x2F, 20", "0x21, 0x20, 20", "0x20, 0x21, 21", "0x20, 0x20, 21"})
    void levelThenPriorityThenNumberDecides(int first, int second, int taken) {
        raise(20, first, 0);
        raise(21, second, 0).csr(MSTATUS, 8);
        handler().csrr(10, MCAUSE);
        assertThat(run().x(10)).isEqualTo(0xB800_0000 | taken);
    }

    /** 3.1.1, 3.2 and 3.4. */
    @Test
    void aLevelInputFollowsItsWireAndAnEdgeInputLatches() {
        a.poke(input(3), PENDING).poke(input(64), -1);
        peek(10, input(3)).poke(Rig.MSIP, 1);
        peek(11, input(3)).poke(input(3), INVERTED);
        peek(12, input(3)).poke(input(3), EDGE | INVERTED).poke(Rig.MSIP, 0).poke(Rig.MSIP, 1);
        peek(13, input(3)).store(0, 0, 30, 0).lw(14, 30, 0);
        peek(15, input(64));
        handler();
        Hart hart = run();
        assertThat(hart.x(10)).isEqualTo(MACHINE);
        assertThat(hart.x(11)).isEqualTo(MACHINE | PENDING);
        assertThat(hart.x(12)).isEqualTo(MACHINE | INVERTED);
        assertThat(hart.x(13)).isEqualTo(MACHINE | INVERTED | EDGE | PENDING);
        assertThat(hart.x(14)).isEqualTo(MACHINE | INVERTED | EDGE);
        assertThat(hart.x(15)).isZero();
    }

    /** 3.3, 3.7.9 and 3.9.1. */
    @ParameterizedTest
    @CsvSource({"0x100, 0x2E, 8, 1", "0x100, 0x2F, 8, 0", "0, 0, 8, 0", "0x100, 0, 0, 0"})
    void anInterruptNeedsItsEnableTheGlobalOneAndALevelAboveTheThreshold(int enable, int floor, int status, int taken) {
        a.poke(input(20), 0x20 << 24 | EDGE | enable | PENDING)
                .csr(MINTTHRESH, floor)
                .csr(MSTATUS, status);
        handler().li(10, 1);
        assertThat(run().x(10)).isEqualTo(taken);
    }

    /** 3.7.3 and 3.7.6. */
    @Test
    void theOldRegistersAreHiddenInClicModeAndKeptForClintMode() {
        a.csr(MTVEC, 0)
                .csr(MIE, 0x80)
                .csr(MTVEC, 0x3F)
                .csrr(15, MTVEC)
                .csrr(10, MIE)
                .csrr(11, MIP)
                .csr(MIE, 8);
        a.csr(MCAUSE, 0x7855_0002).csrr(12, MSTATUS).csr(MTVEC, 0).csrr(13, MIE).csrr(14, MCAUSE);
        a.csr(MTVEC, 3).csrr(16, MCAUSE).csr(MTVT, -1).csrr(17, MTVT);
        handler();
        assertThat(Arrays.copyOfRange(run().slots, 10, 18)).containsExactly(0, 0, 0x1880, 0x80, 2, 3, 0x3800_0002, -64);
    }

    /** 3.9.1, and the return of 3.10.1. */
    @ParameterizedTest
    @CsvSource({"0x30, 0xB82F0015", "0x2F, 0xB8000015"})
    void onlyAHigherLevelPreemptsAHandler(int control, long cause) {
        a.la(5, "second").li(6, Rig.DATA).sw(5, 6, 4 * 21);
        raise(20, 0x20, 0).csr(MSTATUS, 8).csrr(12, MINTSTATUS);
        handler().poke(input(20), 0).csrr(6, MEPC).csrr(7, MCAUSE).csr(MSTATUS, 8);
        raise(21, control, VECTORED).csrr(11, MINTSTATUS).csr(MSTATUS, 0);
        a.csrw(MEPC, 6).csrw(MCAUSE, 7).raw(Asm.MRET);
        a.label("second").csrr(10, MCAUSE).raw(Asm.MRET);
        assertThat(Arrays.copyOfRange(run().slots, 10, 13)).containsExactly((int) cause, 0x2F << 24, 0);
    }

    /** 6.1.1 and 6.2.1. */
    @ParameterizedTest
    @CsvSource({"0x10000, 2, 0", "0, 1, 1"})
    void onlyAVectoredInterruptGoesThroughTheTableAndHasItsEdgeCleared(int attributes, int path, int pending) {
        a.la(5, "vectored").addi(5, 5, 1).li(6, Rig.DATA).sw(5, 6, 4 * 20);
        raise(20, 0x20, attributes).csr(MSTATUS, 8);
        handler().addi(10, 10, -1).label("vectored").addi(10, 10, 2);
        peek(11, input(20)).andi(11, 11, 1);
        assertThat(Arrays.copyOfRange(run().slots, 10, 12)).containsExactly(path, pending);
    }

    /** 6.2.2 and 6.2.4. */
    @Test
    void aFaultOnTheTableSetsMinhvAndMretFetchesAgain() {
        a.la(5, "vectored").li(6, Rig.DATA).sw(5, 6, 0).csr(MTVT, 0x7000_0000);
        raise(20, 0x20, VECTORED).csr(MSTATUS, 8);
        handler().csrr(10, MCAUSE).csrr(11, MEPC).csrw(MEPC, 6).raw(Asm.MRET);
        a.label("vectored").li(12, 1);
        assertThat(Arrays.copyOfRange(run().slots, 10, 13)).containsExactly(0x702F_0001, 0x7000_0050, 1);
    }

    /** 3.7.7. */
    @Test
    void mnxtiClaimsOnlyWhenWritten() {
        raise(20, 0x20, 0).csrr(10, MNXTI).csrr(11, MINTSTATUS);
        a.raw(csrrsi(12, MNXTI, 8))
                .csrr(13, MINTSTATUS)
                .csrr(14, MCAUSE)
                .csrr(15, MSTATUS)
                .csrr(16, MNXTI);
        handler();
        assertThat(Arrays.copyOfRange(run().slots, 10, 17))
                .containsExactly(Rig.DATA + 80, 0, Rig.DATA + 80, 0x2F << 24, 0x8000_0014, 8, 0);
    }

    /** 3.7.7 and 6.2.5. */
    @ParameterizedTest
    @CsvSource({"0x2F0000, 0, 0, 3", "0, 0x2F, 0, 3", "0, 0, 0x10000, 3", "0, 0, 0, 0"})
    void mnxtiSkipsLowLevelsVectoredInputsAndClintMode(int cause, int threshold, int attributes, int mode) {
        raise(20, 0x20, attributes)
                .csr(MCAUSE, cause)
                .csr(MINTTHRESH, threshold)
                .csr(MTVEC, mode);
        a.li(10, 1).csrr(10, MNXTI);
        handler();
        assertThat(run().x(10)).isZero();
    }

    /** 3.7.10 and 3.7.11. */
    @ParameterizedTest
    @CsvSource({
        MSCRATCHCSW + ", 0, 7, 9",
        MSCRATCHCSW + ", 0x30000000, 9, 7",
        MSCRATCHCSWL + ", 0x10000, 7, 9",
        MSCRATCHCSWL + ", 0, 9, 7"
    })
    void theScratchIsSwappedOnAChangeOfModeOrOfLevel(int csr, int cause, int result, int scratch) {
        a.csr(MSCRATCH, 7).csr(MCAUSE, cause).li(10, 9).raw(csrrw(10, csr, 10)).csrr(11, MSCRATCH);
        handler();
        assertThat(Arrays.copyOfRange(run().slots, 10, 12)).containsExactly(result, scratch);
    }

    /** 3.7.9 and 3.9.1. */
    @Test
    void userModeIsInterruptedWhateverTheLevelAndMretClearsTheThreshold() {
        a.csr(MINTTHRESH, 0xFF).csr(MCAUSE, 0x00FF_0000);
        toUserMode();
        raise(20, 0x20, 0);
        handler().csrr(10, MCAUSE).csrr(11, MINTTHRESH);
        assertThat(Arrays.copyOfRange(run().slots, 10, 12)).containsExactly(0x80FF_0014, 0);
    }

    /** 3.9.4. */
    @ParameterizedTest
    @CsvSource({"0x30400000, 0x40", "0x00400000, 0"})
    void anExceptionKeepsTheLevelUnlessItComesFromUserMode(int cause, int level) {
        a.csr(MCAUSE, cause);
        toUserMode();
        a.raw(Asm.ECALL);
        handler().csrr(10, MINTSTATUS);
        assertThat(run().x(10)).isEqualTo(level << 24);
    }

    /** 3.9.3. */
    @ParameterizedTest
    @CsvSource({"0x2E, true", "0x2F, false"})
    void wfiEndsForALevelAboveTheThresholdEvenWithInterruptsOff(int threshold, boolean wakes) {
        a.poke(Rig.MTIMECMP, 1000)
                .poke(input(7), 0x20 << 24 | ENABLED)
                .csr(MINTTHRESH, threshold)
                .raw(Asm.WFI);
        handler();
        assertThat(new Rig(a).run()).isEqualTo(wakes ? new Outcome.Exited(0) : new Outcome.Asleep());
    }

    @Test
    void eachHartHasItsOwnAndTheUartReachesThemAll() {
        a.csrr(6, 0xF14)
                .slli(6, 6, 16)
                .li(7, input(16))
                .add(7, 7, 6)
                .li(8, 0xF0 << 24 | ENABLED)
                .sw(8, 7, 0);
        a.li(30, Rig.UART).li(31, 1).store(0, 31, 30, 1).csr(MSTATUS, 8).raw(Asm.WFI);
        handler().csrr(10, MCAUSE).raw(Asm.WFI);
        Rig rig = new Rig(a, 2, EngineMode.INTERPRETER);
        rig.run();
        rig.machine.input().offer(new byte[] {1});
        rig.run();
        assertThat(List.of(rig.hart(0).x(10), rig.hart(1).x(10))).containsOnly(0xB800_0010);
    }
}
