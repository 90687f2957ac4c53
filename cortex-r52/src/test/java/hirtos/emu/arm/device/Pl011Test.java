package hirtos.emu.arm.device;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.arm.board.Bench;
import hirtos.emu.arm.board.FvpBoard;
import hirtos.emu.core.time.Time;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Pl011Test {
    private static final int DR = 0x9C09_0000;
    private static final int FR = DR + 0x18;
    private static final int LCR_H = DR + 0x2C;
    private static final int CR = DR + 0x30;
    private static final int IFLS = DR + 0x34;
    private static final int IMSC = DR + 0x38;
    private static final int RIS = DR + 0x3C;
    private static final int ICR = DR + 0x44;

    private final Bench bench = new Bench(new FvpBoard(), 1);

    @Test
    void itResetsAsTheManualSays() {
        assertThat(IntStream.of(FR, CR, IFLS, RIS, DR + 0xFE0, DR + 0xFFC).map(bench::read))
                .containsExactly(0x90, 0x300, 0x12, 0, 0x11, 0xB1);
    }

    @Test
    void aByteLeavesAtOnceWhateverTheDivisorAndThenInterrupts() {
        bench.write(DR + 0x24, 0xD040);
        bench.write(IMSC, 0x20);
        assertThat(bench.isPending(37)).isFalse();
        bench.write(DR, 'a');
        assertThat(bench.printed).hasToString("a");
        assertThat(bench.isPending(37)).isTrue();
        bench.write(ICR, 0x20);
        assertThat(bench.isPending(37)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"0, 2", "1, 4", "2, 8", "3, 12", "4, 14"})
    void theReceiveInterruptFollowsTheFifoLevel(int select, int level) {
        bench.write(LCR_H, 0x70);
        bench.write(IFLS, select << 3);
        bench.write(IMSC, 0x10);
        bench.type("x".repeat(level - 1));
        assertThat(bench.isPending(37)).isFalse();
        bench.type("y");
        assertThat(bench.isPending(37)).isTrue();
        bench.read(DR);
        assertThat(bench.isPending(37)).isFalse();
    }

    @Test
    void aFewBytesTimeOutUntilTheyAreRead() {
        bench.write(LCR_H, 0x70);
        bench.type("ab");
        bench.pass(270 * Time.MICROSECOND);
        assertThat(bench.read(RIS)).isZero();
        bench.pass(10 * Time.MICROSECOND);
        assertThat(bench.read(DR)).isEqualTo('a');
        assertThat(bench.read(RIS)).isEqualTo(0x40);
        assertThat(bench.read(DR)).isEqualTo('b');
        assertThat(bench.read(RIS)).isZero();
    }

    @Test
    void inputTypedBeforeTheDriverStartsIsKeptAndInterrupts() {
        String text = "more than the sixteen bytes of a FIFO";
        bench.type(text);
        bench.write(LCR_H, 0x70);
        bench.write(ICR, 0x7FF);
        bench.write(IMSC, 0x10);
        bench.pass(Time.MILLISECOND);
        assertThat(bench.isPending(37)).isTrue();
        assertThat(bench.read(FR)).isEqualTo(0xC0);
        StringBuilder read = new StringBuilder();
        while ((bench.read(FR) & 0x10) == 0) {
            read.append((char) bench.read(DR));
        }
        assertThat(read).hasToString(text);
    }

    @Test
    void loopbackReturnsBytesAndCanOverrun() {
        bench.write(CR, 0x381);
        bench.write(DR, 'a');
        bench.write(DR, 'b');
        assertThat(IntStream.of(RIS, DR + 4, DR, FR).map(bench::read)).containsExactly(0x430, 8, (int) 'a', 0x90);
        assertThat(bench.printed).isEmpty();
    }
}
