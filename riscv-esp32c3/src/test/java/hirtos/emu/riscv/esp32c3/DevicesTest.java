package hirtos.emu.riscv.esp32c3;

import static hirtos.emu.core.time.Time.MICROSECOND;
import static hirtos.emu.core.time.Time.MILLISECOND;
import static hirtos.emu.riscv.esp32c3.Bench.GPIO;
import static hirtos.emu.riscv.esp32c3.Bench.KEY;
import static hirtos.emu.riscv.esp32c3.Bench.MATRIX;
import static hirtos.emu.riscv.esp32c3.Bench.RTC;
import static hirtos.emu.riscv.esp32c3.Bench.SYSTEM;
import static hirtos.emu.riscv.esp32c3.Bench.SYSTIMER;
import static hirtos.emu.riscv.esp32c3.Bench.TIMG0;
import static hirtos.emu.riscv.esp32c3.Bench.UART;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.device.Leds;
import hirtos.emu.core.device.Pins;
import hirtos.emu.riscv.esp32c3.device.InterruptMatrix;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DevicesTest {
    private final Bench chip = new Bench();

    @Test
    void registersHaveTheChipsResetValues() {
        assertThat(List.of(chip.get(SYSTIMER), chip.get(UART + 0x60), chip.get(TIMG0), chip.get(RTC + 0x38) & 0x3F))
                .containsExactly(0x4600_0000, 0x000A_0012, 0x6000_2000, 1);
    }

    @Test
    void theMatrixRanksByPriorityThenLineAndHonoursTheThreshold() {
        InterruptMatrix matrix = chip.machine.part(InterruptMatrix.class).orElseThrow();
        for (int i = 0; i < 3; i++) {
            chip.set(MATRIX + 4 * (50 + i), 5 + i).set(MATRIX + 0x114 + 4 * (5 + i), i == 0 ? 2 : 3);
            chip.set(SYSTEM + 0x28 + 4 * i, 1);
        }
        assertThat(matrix.highest()).isEqualTo(-1);
        chip.set(MATRIX + 0x104, -1).set(MATRIX + 0x194, 3);
        assertThat(matrix.highest()).isEqualTo(6);
        assertThat(chip.get(MATRIX + 0x110)).isEqualTo(0xC0);
        chip.set(MATRIX + 0x194, 4);
        assertThat(matrix.highest()).isEqualTo(-1);
    }

    @Test
    void anEdgeStaysPendingUntilItIsCleared() {
        chip.set(MATRIX + 4 * 50, 5)
                .set(MATRIX + 0x128, 1)
                .set(MATRIX + 0x104, 32)
                .set(MATRIX + 0x108, 32);
        assertThat(chip.set(SYSTEM + 0x28, 1).set(SYSTEM + 0x28, 0).get(MATRIX + 0x110))
                .isEqualTo(32);
        assertThat(chip.set(SYSTEM + 0x28, 1).set(MATRIX + 0x10C, 32).get(MATRIX + 0x110))
                .isZero();
    }

    @Test
    void aPeriodicAlarmKeepsItsPhase() {
        chip.set(SYSTIMER + 0x38, 1 << 30 | 16_000)
                .set(SYSTIMER + 0x54, 1)
                .set(SYSTIMER, 0x4080_0000)
                .set(SYSTIMER + 0x64, 2);
        assertThat(chip.pass(999 * MICROSECOND).asserts(38)).isFalse();
        assertThat(chip.pass(500 * MICROSECOND).asserts(38)).isTrue();
        assertThat(chip.set(SYSTIMER + 0x6C, 2).pass(500 * MICROSECOND).asserts(38))
                .isFalse();
        assertThat(chip.pass(2 * MICROSECOND).asserts(38)).isTrue();
        assertThat(chip.set(SYSTIMER + 4, 1 << 30).get(SYSTIMER + 0x44)).isEqualTo(16 * 2001);
    }

    /** The bus runs at 80 MHz from the PLL, and else with the CPU. */
    @ParameterizedTest
    @CsvSource({"0x400, 0, 40000", "0x001, 0, 10000", "0x000, 0, 20000", "0x001, 0x200, 20000"})
    void aTimerFollowsTheClockRegisters(int systemClock, int crystal, int perMillisecond) {
        chip.set(SYSTEM + 0x58, systemClock).set(TIMG0, 0xC000_4000 | crystal).pass(MILLISECOND);
        chip.set(SYSTEM + 0x10, 0).pass(MILLISECOND).set(SYSTEM + 0x10, -1);
        assertThat(chip.set(TIMG0 + 0xC, 1 << 31).get(TIMG0 + 4)).isEqualTo(perMillisecond);
        assertThat(chip.set(SYSTEM + 0x18, 1 << 13).get(TIMG0)).isEqualTo(0x6000_2000);
    }

    @Test
    void aTimerCountsDownToItsAlarmAndReloads() {
        chip.set(TIMG0 + 0x18, 100).set(TIMG0 + 0x20, 1).set(TIMG0 + 0x70, 1).set(TIMG0, 0xA000_0400 | 80 << 13);
        assertThat(chip.pass(99 * MICROSECOND).asserts(32)).isFalse();
        assertThat(chip.pass(11 * MICROSECOND).asserts(32)).isTrue();
        assertThat(chip.set(TIMG0 + 0xC, 1).get(TIMG0 + 4)).isEqualTo(90);
    }

    @ParameterizedTest
    @CsvSource({"0x6001F000, 3, 7, 0", "0x6001F000, 2, 11, 5", "0x60020000, 3, 8, 0", "0x60020000, 2, 17, 5"})
    void aGroupsWatchdogInterruptsThenResets(int group, int action, int cause, int pinsAfter) {
        chip.set(GPIO + 4, 5)
                .set(RTC + 0x50, 9)
                .set(group + 0x4C, 80 << 16)
                .set(group + 0x50, 100)
                .set(group + 0x54, 100);
        chip.set(group + 0x48, 1 << 31 | 1 << 29 | action << 27)
                .pass(90 * MICROSECOND)
                .set(group + 0x60, 1);
        assertThat(chip.pass(90 * MICROSECOND).get(group + 0x74)).isZero();
        chip.set(group + 0x64, 0).set(group + 0x60, 1).set(group + 0x48, 0);
        assertThat(chip.pass(20 * MICROSECOND).get(group + 0x74)).isEqualTo(2);
        chip.pass(100 * MICROSECOND);
        assertThat(List.of(chip.get(RTC + 0x38) & 0x3F, chip.get(GPIO + 4), chip.get(RTC + 0x50)))
                .containsExactly(cause, pinsAfter, 9);
    }

    @ParameterizedTest
    @CsvSource({"2, 13, 9", "3, 9, 9", "4, 16, 0"})
    void theRtcWatchdogResetsAsFarAsItsStageSays(int action, int cause, int spareWord) {
        chip.set(RTC + 0x50, 9).set(RTC + 0xA8, KEY).set(RTC + 0x94, 68).set(RTC + 0x90, 1 << 31 | action << 28);
        assertThat(chip.pass(990 * MICROSECOND).get(RTC + 0x38) & 0x3F).isEqualTo(1);
        assertThat(chip.pass(20 * MICROSECOND).get(RTC + 0x38) & 0x3F).isEqualTo(cause);
        assertThat(chip.get(RTC + 0x50)).isEqualTo(spareWord);
    }

    @Test
    void aResetOfTheCpuOpensThePermissionLocks() {
        assertThat(chip.set(0x600C_1000, 1).get(0x600C_1000)).isEqualTo(1);
        assertThat(chip.set(RTC, 1 << 5).pass(MICROSECOND).get(0x600C_1000)).isZero();
    }

    @Test
    void theSuperWatchdogResetsOnceFirmwareLetsIt() {
        assertThat(chip.set(RTC + 0x10C, 0).pass(1100 * MILLISECOND).get(RTC + 0x38) & 0x3F)
                .isEqualTo(0x12);
    }

    @Test
    void theUartSendsTenBitsAByteAtItsBaudRate() {
        chip.set(UART + 0xC, 1 << 14).set(UART, 'a').set(UART, 'b');
        assertThat(chip.printed).hasToString("ab");
        assertThat(chip.pass(86 * MICROSECOND).get(UART + 0x1C) >> 16 & 0x3FF).isEqualTo(2);
        assertThat(chip.pass(87 * MICROSECOND).asserts(21)).isFalse();
        assertThat(chip.pass(MICROSECOND).asserts(21)).isTrue();
    }

    @Test
    void inputInterruptsAtTheThresholdAndEitherPortMayTakeIt() {
        chip.set(UART + 0x24, 2).set(UART + 0xC, 1).machine.input().offer(new byte[] {'x'});
        assertThat(chip.asserts(21)).isFalse();
        chip.machine.input().offer(new byte[] {'y'});
        assertThat(chip.asserts(21)).isTrue();
        assertThat(List.of(chip.get(UART), chip.get(0x6004_3004), chip.get(0x6004_3000)))
                .containsExactly(0x78, 6, 0x79);
        assertThat(chip.set(UART + 0x10, 1).asserts(21)).isFalse();
        assertThat(chip.set(0x6004_3000, 'u').set(0x6001_0000, '1').printed).hasToString("u1");
    }

    @Test
    void aButtonInterruptsOnItsEdgeAndAnLedLights() {
        Pins pins = chip.machine.part(Pins.class).orElseThrow();
        chip.set(GPIO + 0x74 + 4 * 9, 1 << 13 | 2 << 7).set(GPIO + 0x24, 1 << 8).set(GPIO + 8, 1 << 8);
        assertThat(chip.asserts(16)).isFalse();
        pins.drive(9, false);
        assertThat(chip.get(GPIO + 0x3C) >> 8 & 3).isEqualTo(1);
        pins.release(9);
        assertThat(chip.asserts(16)).isTrue();
        assertThat(chip.set(GPIO + 0x4C, 1 << 9).asserts(16)).isFalse();
        assertThat(chip.machine.part(Leds.class).orElseThrow().lit()).isEqualTo(1);
        assertThat(chip.set(0x6000_9004 + 4 * 9, 0x280).get(GPIO + 0x3C) >> 9 & 1)
                .isZero();
    }

    @Test
    void flashIsProgrammedOnlyAfterAWriteEnableAndOnlyClearsBits() {
        int spi = 0x6000_2000;
        chip.set(Bench.MMU, 2)
                .set(spi + 4, 4 << 24 | 0x2_0000)
                .set(spi + 0x58, 0x0FF0)
                .set(spi, 1 << 25);
        assertThat(chip.get(0x3C00_0000)).isEqualTo(-1);
        chip.set(spi, 1 << 30)
                .set(spi, 1 << 25)
                .set(spi + 0x58, 0xFF)
                .set(spi, 1 << 30)
                .set(spi, 1 << 25);
        assertThat(chip.get(Bench.FLASH)).isEqualTo(0xF0);
        assertThat(chip.set(spi, 1 << 30).set(spi, 1 << 24).get(Bench.FLASH)).isEqualTo(-1);
    }

    @Test
    void randomNumbersVaryButAreTheSameOnEveryRun() {
        int first = chip.get(0x6002_60B0);
        assertThat(chip.get(0x6002_60B0)).isNotEqualTo(first);
        assertThat(new Bench().get(0x6002_60B0)).isEqualTo(first);
    }

    @Test
    void whatIsNotModelledIsNamed() {
        chip.get(0x6001_9004);
        assertThat(chip.warnings).containsExactly("ledc+0x4 is not modelled: it reads as zero");
    }
}
