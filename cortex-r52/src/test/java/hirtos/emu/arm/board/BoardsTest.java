package hirtos.emu.arm.board;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.device.Leds;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.BoardDevice;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.memory.Bus;
import hirtos.emu.core.time.Time;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BoardsTest {
    @Test
    void everyListedDeviceAnswersUnderItsName() {
        for (ArmBoard board : List.of(new FvpBoard(), new Mps3Board())) {
            Bus bus = new Bench(board, 1).machine.bus();
            for (BoardDevice device : board.devices()) {
                boolean secondCores = device.name().equals("uart1") && board instanceof Mps3Board;
                assertThat(bus.mappingAt((int) device.range().start())
                                .peripheral()
                                .name())
                        .isEqualTo(secondCores ? "uart0" : device.name());
            }
        }
        assertThat(new FvpBoard().devices().get(2).interrupts()).containsExactly(39);
    }

    @Test
    void whatIsNotModelledOrNotWritableIsNamed() {
        Bench bench = new Bench(new Mps3Board(), 1);
        bench.read(0xE010_9000);
        bench.write(0x0800_0000, 1);
        assertThat(bench.read(0x0800_0000)).isZero();
        assertThat(String.join("\n", bench.warnings)).contains("i2c4", "QSPI");
    }

    @Test
    void ledsCanBeReadFromOutside() {
        Bench fvp = new Bench(new FvpBoard(), 1);
        Bench mps3 = new Bench(new Mps3Board(), 1);
        fvp.write(0x9C01_0008, 0xFFFF_FFA5);
        mps3.write(0xE020_2000, 0xFFFF_FFA5);
        assertThat(fvp.machine.part(Leds.class).orElseThrow().lit()).isEqualTo(0xA5);
        assertThat(mps3.machine.part(Leds.class).orElseThrow().lit()).isEqualTo(0x3A5);
    }

    @Test
    void eachMps3CoreHasItsOwnUartAndRam() {
        Bench bench = new Bench(
                new Mps3Board(),
                2,
                0xEE10_0FB0, // mrc p15, 0, r0, c0, c0, 5
                0xE30E_17C0, // movw r1, #0xe7c0
                0xE1A0_1801, // lsl r1, r1, #16
                0xE281_2A01, // add r2, r1, #0x1000
                0xE592_3000, // ldr r3, [r2]
                0xE083_3000, // add r3, r3, r0
                0xE283_3041, // add r3, r3, #'A'
                0xE582_3000, // str r3, [r2]
                0xE3A0_4005, // mov r4, #5
                0xE581_4008, // str r4, [r1, #8]
                0xE5C1_3000); // strb r3, [r1]
        bench.pass(Time.MILLISECOND);
        assertThat(bench.printed).hasToString("AB");
        assertThat(bench.gic.interrupt(1, 17).isPending()).isTrue();
    }

    @Test
    void eachMps3CoreRunsItsOwnCopyOfAnImageInItsRam() {
        ByteBuffer code = ByteBuffer.allocate(36).order(ByteOrder.LITTLE_ENDIAN);
        code.asIntBuffer().put(new int[] {
            0xEE10_0FB0, // mrc p15, 0, r0, c0, c0, 5
            0xE5DF_1010, // ldrb r1, [pc, #16]: the immediate below
            0xE081_1000, // add r1, r1, r0
            0xE281_1001, // add r1, r1, #1
            0xE5CF_1004, // strb r1, [pc, #4]
            0xF57F_F04F, // dsb
            0xF57F_F06F, // isb
            0xE3A0_4007, // mov r4, #7
            0xEAFF_FFFD // b to the mov
        });
        Image image = Image.parse("a.bin", code.array()).at(0xE7C0_1000);
        Machine machine =
                new Mps3Board().boot(image, new Options(2, EngineMode.EAGER_JIT), new Bench(new Mps3Board(), 1));
        machine.run(Time.MILLISECOND);
        assertThat(machine.cores()).extracting(core -> core.slots[4]).containsExactly(8, 9);
    }

    @Test
    void oneCoresTimerWakesItAndItsSgiWakesTheOther() {
        Bench bench = new Bench(
                new Mps3Board(),
                2,
                0xEE10_0FB0, // mrc p15, 0, r0, c0, c0, 5
                0xE3A0_120F, // mov r1, #0xf0000000
                0xE3A0_2002, // mov r2, #2
                0xE581_2000, // str r2, [r1]
                0xE281_1811, // add r1, r1, #0x110000
                0xE081_1880, // add r1, r1, r0, lsl #17
                0xE3E0_2000, // mvn r2, #0
                0xE581_2080, // str r2, [r1, #0x80]
                0xE581_2100, // str r2, [r1, #0x100]
                0xEE04_2F16, // mcr p15, 0, r2, c4, c6, 0
                0xEE0C_2FFC, // mcr p15, 0, r2, c12, c12, 7
                0xE3A0_2064, // mov r2, #100
                0xEE0E_2F12, // mcr p15, 0, r2, c14, c2, 0
                0xE220_2001, // eor r2, r0, #1
                0xEE0E_2F32, // mcr p15, 0, r2, c14, c2, 1
                0xE320_F003, // wfi
                0xEE1C_4F1C, // mrc p15, 0, r4, c12, c12, 0
                0xE3A0_2407, // mov r2, #0x07000000
                0xE3A0_3C01, // mov r3, #0x100
                0xEC43_2F0C); // mcrr p15, 0, r2, r3, c12
        bench.pass(Time.MILLISECOND);
        assertThat(bench.machine.cores()).extracting(core -> core.slots[4]).containsExactly(30, 7);
    }

    @Test
    void theSccGivesItsIdentityAndTheOscillators() {
        Bench bench = new Bench(new Mps3Board(), 1);
        bench.write(0xE020_00A8, 0x8010_0004);
        assertThat(IntStream.of(0xFFC, 0xAC, 0xA0).map(offset -> bench.read(0xE020_0000 + offset)))
                .containsExactly(0x4105_5360, 1, 24_576_000);
    }

    @Test
    void theFvpsCounterRunsFromResetAndCanBeStoppedAndSet() {
        Bench bench = new Bench(new FvpBoard(), 1);
        bench.pass(Time.MILLISECOND);
        bench.write(0xAA43_0000, 0);
        bench.write(0xAA43_000C, 3);
        bench.pass(Time.MILLISECOND);
        assertThat(IntStream.of(0xAA80_0000, 0xAA80_0004, 0x9C01_005C).map(bench::read))
                .containsExactly(100_000, 3, 48_000);
    }

    @Test
    void theFvpShutsDownOnCommand() {
        Bench bench = new Bench(new FvpBoard(), 1);
        bench.write(0x9C01_00A4, 0xC080_0000);
        assertThat(bench.pass(Time.MILLISECOND)).isEqualTo(new Outcome.Exited(0));
    }

    @ParameterizedTest
    @CsvSource({"0, false", "0x08000000, false", "0x10000000, true", "0x20000000, true", "0x40100000, false"})
    void theMps3KnowsFirmwareThatIsInItsRams(int address, boolean recognized) {
        Image image = Image.parse("a.bin", new byte[] {0, 0, 0, (byte) 0xEA}).at(address);
        assertThat(new Mps3Board().recognizes(image)).isEqualTo(recognized);
    }
}
