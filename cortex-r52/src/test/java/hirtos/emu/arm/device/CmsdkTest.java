package hirtos.emu.arm.device;

import static hirtos.emu.core.time.Time.MICROSECOND;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.arm.board.Bench;
import hirtos.emu.arm.board.Mps3Board;
import hirtos.emu.core.state.Snapshot;
import hirtos.emu.core.time.Time;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The UART, dual timer and watchdog, and the FPGA's counters, on the MPS3's 50 MHz clock. */
class CmsdkTest {
    private static final int UART = 0xE7C0_0000;
    private static final int WATCHDOG = 0xE010_0000;
    private static final int TIMER = 0xE010_1000;
    private static final int FPGA = 0xE020_2000;
    private static final long TICK = 20 * Time.NANOSECOND;

    private final Bench bench = new Bench(new Mps3Board(), 1);

    CmsdkTest() {
        bench.pass(MICROSECOND);
    }

    @Test
    void theUartHoldsAByteUntilEnabledAndOverrunsOnASecond() {
        int uart3 = 0xE020_6000;
        bench.write(uart3 + 8, 0x10);
        bench.write(uart3, 'a');
        bench.write(uart3, 'b');
        assertThat(bench.read(uart3 + 4)).isEqualTo(5);
        assertThat(IntStream.range(0, 128).filter(bench::isPending)).containsExactly(46, 49);
        bench.write(uart3 + 12, 4);
        bench.write(uart3 + 8, 5);
        assertThat(bench.printed).hasToString("b");
        assertThat(IntStream.range(0, 128).filter(bench::isPending)).containsExactly(40, 46);
    }

    @Test
    void aHandlerThatReadsAndThenClearsSeesEveryByte() {
        bench.type("abc");
        assertThat(bench.read(UART + 4)).isZero();
        bench.write(UART + 8, 2);
        bench.write(UART + 8, 10);
        StringBuilder read = new StringBuilder();
        while (bench.isPending(16)) {
            read.append((char) bench.read(UART));
            bench.write(UART + 12, 2);
            bench.pass(100 * MICROSECOND);
        }
        assertThat(read).hasToString("abc");
    }

    @ParameterizedTest
    @CsvSource({
        // Control, the clock's ticks in a step, and the value one step after zero.
        "0xE2, 1, 100",
        "0xE6, 16, 100",
        "0xEA, 256, 100",
        "0xA2, 1, -1",
        "0xA0, 1, 0xFFFF",
        "0xA3, 1, 0"
    })
    void theTimerInterruptsAtZeroAndGoesOnByItsMode(int control, int divider, int next) {
        bench.write(TIMER + 0x20, 100);
        bench.write(TIMER + 0x28, control);
        bench.pass(((100L * divider) - 1) * TICK);
        assertThat(bench.read(TIMER + 0x24)).isEqualTo(1);
        assertThat(bench.isPending(34)).isFalse();
        bench.pass(TICK);
        assertThat(IntStream.range(0, 128).filter(bench::isPending)).containsExactly(34, 35);
        bench.pass(divider * TICK);
        assertThat(bench.read(TIMER + 0x24)).isEqualTo(next);
        bench.write(TIMER + 0x2C, 0);
        assertThat(bench.isPending(35)).isFalse();
    }

    @Test
    void aBackgroundLoadWaitsForTheNextPeriod() {
        bench.write(TIMER, 99);
        bench.write(TIMER + 8, 0xC2);
        bench.pass(1030 * TICK);
        bench.write(TIMER + 0x18, 9);
        assertThat(IntStream.of(0, 4, 0x10, 0x14).map(offset -> bench.read(TIMER + offset)))
                .containsExactly(9, 69, 1, 0);
        bench.pass(72 * TICK);
        assertThat(bench.read(TIMER + 4)).isEqualTo(7);
    }

    @Test
    void theWatchdogInterruptsAndThenResetsTheBoard() {
        bench.write(FPGA, 0x3FF);
        bench.write(WATCHDOG, 1000);
        bench.write(WATCHDOG + 8, 3);
        bench.pass(1000 * TICK);
        assertThat(bench.isPending(32)).isTrue();
        bench.write(WATCHDOG + 12, 1);
        bench.pass(2000 * TICK);
        assertThat(bench.read(FPGA)).isEqualTo(0x3FF);
        bench.pass(100 * TICK);
        assertThat(IntStream.of(FPGA, WATCHDOG + 4, WATCHDOG + 8).map(bench::read))
                .containsExactly(0, -1, 0);
        assertThat(bench.isPending(32)).isFalse();
        assertThat(bench.warnings).singleElement().asString().contains("watchdog", "reset");
    }

    @Test
    void aLockedWatchdogIgnoresWritesUntilGivenItsKey() {
        bench.write(WATCHDOG + 0xC00, 0);
        bench.write(WATCHDOG, 5);
        assertThat(IntStream.of(WATCHDOG + 0xC00, WATCHDOG).map(bench::read)).containsExactly(1, -1);
        bench.write(WATCHDOG + 0xC00, 0x1ACC_E551);
        bench.write(WATCHDOG, 5);
        assertThat(bench.read(WATCHDOG + 4)).isEqualTo(5);
    }

    @Test
    void theFpgasCounterStepsEachTimeItsPrescalerReloads() {
        bench.write(FPGA + 0x1C, 49);
        bench.write(FPGA + 0x20, 49);
        bench.write(FPGA + 0x18, 7);
        bench.pass((2 * Time.SECOND) + (10 * TICK));
        assertThat(IntStream.of(0x10, 0x14, 0x18, 0x20).map(offset -> bench.read(FPGA + offset)))
                .containsExactly(2, 200, 2_000_007, 39);
    }

    @Test
    void aRestoredBoardRunsAsItDid() {
        bench.type("abc");
        bench.write(UART + 8, 10);
        bench.read(UART);
        bench.write(TIMER, 777);
        bench.write(TIMER + 8, 0xE6);
        bench.write(WATCHDOG, 40_000);
        bench.write(WATCHDOG + 8, 1);
        Snapshot before = Snapshot.of(bench.machine);
        bench.pass(Time.MILLISECOND);
        Snapshot after = Snapshot.of(bench.machine);
        bench.write(FPGA + 0x14, 9);
        bench.write(TIMER, 5);
        bench.write(WATCHDOG + 12, 0);
        before.restore(bench.machine);
        bench.pass(Time.MILLISECOND);
        assertThat(Snapshot.of(bench.machine)).isEqualTo(after).isNotEqualTo(before);
    }
}
