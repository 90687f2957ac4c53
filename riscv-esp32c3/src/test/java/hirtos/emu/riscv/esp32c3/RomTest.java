package hirtos.emu.riscv.esp32c3;

import static hirtos.emu.riscv.esp32c3.Bench.DATA;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.time.Time;
import hirtos.emu.riscv.Asm;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The addresses are those of Espressif's link scripts, less 0x4000_0000. */
class RomTest {
    private static final int SECOND = DATA + 0x100;

    private final Asm a = new Asm(Bench.IRAM);

    private Asm call(int function, int... arguments) {
        for (int i = 0; i < arguments.length; i++) {
            a.li(10 + i, arguments[i]);
        }
        return a.li(5, 0x4000_0000 + function).jalr(1, 5);
    }

    private Bench with(String first, String second) {
        Bench chip = new Bench(a.raw(Asm.WFI));
        chip.machine.ram().writeBytes(DATA, first.getBytes(StandardCharsets.US_ASCII));
        chip.machine.ram().writeBytes(SECOND, second.getBytes(StandardCharsets.US_ASCII));
        return chip;
    }

    private Bench finish(String first, String second) {
        Bench chip = with(first, second);
        assertThat(chip.run()).isEqualTo(new Outcome.Asleep());
        return chip;
    }

    private static String text(Bench chip) {
        return new String(chip.machine.ram().readBytes(DATA, 64), StandardCharsets.US_ASCII).split("\0", -1)[0];
    }

    @Test
    void printfFormatsAsCDoesAndEndsLinesWithAReturn() {
        call(0x40, DATA, -42, 0xBEEF, SECOND, 0, 1, 'x');
        assertThat(finish("%05d|%-6X|%.2s|%llu|%3c%%\n", "abc").printed)
                .hasToString("-0042|BEEF  |ab|4294967296|  x%\r\n");
    }

    /** The check values of CRC-32, CRC-32/BZIP2, CRC-16/X-25, CRC-16/GENIBUS, and the inverses of CRC-8/ROHC and SMBUS. */
    @ParameterizedTest
    @CsvSource({
        "0x628, 0, 0xCBF43926",
        "0x62C, 0, 0xFC891918",
        "0x630, 0, 0x906E",
        "0x634, 0, 0xD64E",
        "0x638, 0, 0x2F",
        "0x63C, 0xFF, 0x0B"
    })
    void crcsGiveTheirPublishedCheckValues(int function, int start, long check) {
        call(function, start, DATA, 9);
        assertThat(finish("123456789", "").hart.x(10)).isEqualTo((int) check);
    }

    /** The arguments are the two strings and 4. A result that is a pointer is given as its offset. */
    @ParameterizedTest
    @CsvSource({
        "0x358, abcdefg, XYZWV, 0, XYZWefg",
        "0x364, abcdefg, XY, 0, XY",
        "0x3D8, ab, cd, 0, abcd",
        "0x3F0, a, uvwxyz, 6, uvw",
        "0x3EC, ab, xyz, 5, abx",
        "0x378, aabaabac, abac, 4, aabaabac",
        "0x3D4, xABc, bC, 2, xABc",
        "0x370, abcdX, abcdY, 0, abcdX",
        "0x36C, abd, abc, 1, abd",
        "0x410, abcx, cba, 3, abcx",
        "0x3E4, abcx, xc, 2, abcx",
        "0x418, a1b, x, 0, A1B",
        "0x44C, -12x, x, -12, -12x"
    })
    void stringFunctionsDoWhatCSays(int function, String first, String second, int result, String after) {
        call(function, DATA, SECOND, 4);
        Bench chip = finish(first, second);
        assertThat(chip.hart.x(10) >= DATA ? chip.hart.x(10) - DATA : chip.hart.x(10))
                .isEqualTo(result);
        assertThat(text(chip)).isEqualTo(after);
    }

    @Test
    void printfGoesThroughTheFunctionsThatTheFirmwareInstalls() {
        a.jal(0, "main");
        a.store(0, 10, 8, 0).addi(8, 8, 1).jalr(0, 1).label("main");
        a.li(8, SECOND);
        call(0x4C, Bench.IRAM + 4);
        call(0x40, DATA, 42);
        call(0x44, 0);
        call(0x40, DATA, 43);
        Bench chip = finish("%200d\n", "");
        String padding = " ".repeat(198);
        assertThat(chip.printed).hasToString(padding + "42\r\n");
        assertThat(chip.machine.ram().readBytes(SECOND, 403))
                .asString()
                .isEqualTo(padding + "42\n" + padding + "43\n\0");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 55, 56, 64, 200})
    void md5AgreesWithJavas(int length) throws NoSuchAlgorithmException {
        String text = "0123456789".repeat(20).substring(0, length);
        call(0x614, SECOND);
        call(0x618, SECOND, DATA, 1);
        call(0x618, SECOND, DATA + 1, length - 1);
        call(0x61C, DATA, SECOND);
        assertThat(finish(text, "").machine.ram().readBytes(DATA, 16))
                .isEqualTo(MessageDigest.getInstance("MD5").digest(text.getBytes(StandardCharsets.US_ASCII)));
    }

    @Test
    void memmoveKeepsAnOverlappingSourceWhole() {
        call(0x35C, DATA + 4, DATA, 9);
        assertThat(text(finish("0123456789abcd", ""))).isEqualTo("0123012345678d");
    }

    @ParameterizedTest
    @CsvSource({"0, ytrewquiopasd", "1, ytrewquiopasd", "2, tyrewquiopasd", "6, eqrtwyuiopasd", "13, adeiopqrstuwy"})
    void qsortCallsTheGuestsComparison(int count, String sorted) {
        a.jal(0, "main")
                .load(4, 10, 10, 0)
                .load(4, 11, 11, 0)
                .op(0x20, 0, 10, 10, 11)
                .jalr(0, 1)
                .label("main");
        call(0x434, DATA, count, 1, Bench.IRAM + 4);
        Bench chip = finish("ytrewquiopasd", "");
        assertThat(text(chip)).isEqualTo(sorted);
        assertThat(chip.hart.x(2)).isEqualTo(0x3FCD_E710);
    }

    @ParameterizedTest
    @CsvSource({
        "0x8AC, FFFFFFFFFFFFFFFF, A, 1999999999999999",
        "0x83C, FFFFFFFFFFFFFFF9, 2, FFFFFFFFFFFFFFFF",
        "0x76C, 3FB999999999999A, 3FC999999999999A, 3FD3333333333334",
        "0x7B0, 0, 0, 7FF8000000000000",
        "0x804, 8000000000000401, 0, 43E0000000000001",
        "0x7EC, 5F000000, 0, 8000000000000000",
        "0x780, 8000000000000000, 21, FFFFFFFFC0000000"
    })
    void libgccComputesIn64Bits(int function, String left, String right, String result) {
        long x = Long.parseUnsignedLong(left, 16);
        long y = Long.parseUnsignedLong(right, 16);
        long expected = Long.parseUnsignedLong(result, 16);
        call(function, (int) x, (int) (x >> 32), (int) y, (int) (y >> 32));
        assertThat(finish("", "").registers(10, 11)).containsExactly((int) expected, (int) (expected >> 32));
    }

    @ParameterizedTest
    @CsvSource({"160, 10", "80, 5"})
    void aDelayTrustsTheFrequencyThatItWasTold(int megahertz, int milliseconds) {
        call(0x588, megahertz);
        call(0x50, 10_000);
        assertThat(finish("", "").machine.now() / Time.MICROSECOND).isEqualTo(1000L * milliseconds);
    }

    @Test
    void aSoftwareResetRestartsTheFirmwareWithItsReason() {
        call(0x18).addi(6, 10, -1).branch(Asm.NE, 6, 0, "end");
        call(0x90).li(10, 0).label("end");
        assertThat(finish("", "").hart.x(10)).isEqualTo(3);
    }

    @Test
    void flashThatIsWrittenShowsThroughTheMmu() {
        call(0x12C, 0x3_0000, SECOND, 8);
        call(0x564, 0, 0x3C05_0000, 0x3_0000, 64, 1, 0);
        call(0x358, DATA, 0x3C05_0000, 4);
        call(0x130, 0x3_0004, DATA + 4, 2);
        assertThat(text(finish("", "abcdefgh"))).isEqualTo("abcdef");
    }

    @ParameterizedTest
    @CsvSource({"0x43C, rand needs getreent from the firmware's table", "0x778, __addvsi3 found a signed overflow"})
    void withNoTableOfSyscallsWhatNeedsOneStopsTheRun(int function, String cause) {
        call(function, Integer.MAX_VALUE, 1);
        assertThat(((Outcome.Faulted) with("", "").run()).cause()).startsWith("the mask ROM's " + cause);
    }

    @Test
    void anEndlessLengthFaultsWhereMemoryEnds() {
        call(0x354, 0x3FCD_F000, 0, -1);
        assertThat(((Outcome.Faulted) with("", "").run()).cause()).startsWith("store access fault at 0x3fce0000");
    }

    @Test
    void thePmpHoldsForTheRomToo() {
        a.csr(0x3B0, SECOND >>> 2).csr(0x3A0, 0x90);
        call(0x358, DATA, SECOND - 8, 16);
        assertThat(((Outcome.Faulted) with("", "").run()).cause()).startsWith("load access fault at 0x3fca0100");
    }

    @ParameterizedTest
    @CsvSource({"0xF4, function tinfl_decompress", "0x12340, code at 0x40012340"})
    void anyOtherCallStopsTheRunAndIsNamed(int function, String name) {
        call(function);
        assertThat(((Outcome.Faulted) with("", "").run()).cause())
                .isEqualTo("the mask ROM's " + name + " is not modelled");
    }
}
