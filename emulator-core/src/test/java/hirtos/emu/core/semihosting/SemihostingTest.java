package hirtos.emu.core.semihosting;

import static hirtos.emu.core.semihosting.Guest.BLOCK;
import static hirtos.emu.core.semihosting.Guest.BUFFER;
import static hirtos.emu.core.semihosting.Guest.END;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.memory.Range;
import hirtos.emu.core.time.Time;
import java.io.ByteArrayInputStream;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SemihostingTest {
    private final Guest guest = new Guest(null);

    @Test
    void everyWayOfWritingReachesTheConsole() {
        guest.semihosting.call(0x03, guest.string("a-"));
        guest.semihosting.call(0x04, guest.string("bc"));

        assertThat(guest.write(guest.open(":tt", "w"), "d\0e")).isZero();
        assertThat(guest.write(guest.open(":tt", "a"), "f")).isZero();
        assertThat(guest.printed).hasToString("abcd\0ef");
        assertThat(guest.warnings).isEmpty();
    }

    @Test
    void consoleGivesALineAtATimeAndThenItsEnd() {
        guest.input = new ByteArrayInputStream("xone\ntwo".getBytes(UTF_8));
        int console = guest.open(":tt", "r");

        assertThat(guest.call(0x09, console)).isOne();
        assertThat(guest.call(0x07)).isEqualTo('x');
        assertThat(guest.read(console, 99)).isEqualTo("one\n");
        assertThat(guest.read(console, 2)).isEqualTo("tw");
        assertThat(guest.read(console, 99)).isEqualTo("o");
        assertThat(guest.read(console, 99)).isEmpty();
        assertThat(guest.call(0x07)).isEqualTo(-1);
    }

    @Test
    void featuresOfferExtendedExitAndStandardError() {
        int features = guest.open(":semihosting-features", "rb");

        assertThat(guest.call(Guest.FLEN, features)).isEqualTo(5);
        assertThat(guest.call(0x09, features)).isZero();
        assertThat(guest.read(features, 4)).isEqualTo("SHFB");
        assertThat(guest.read(features, 4)).isEqualTo("\3");
        assertThat(guest.call(Guest.SEEK, features, 9)).isZero();
        assertThat(guest.read(features, 4)).isEmpty();
        assertThat(guest.open(":semihosting-features", "w")).isEqualTo(-1);
    }

    @Test
    void onlyAnApplicationExitCarriesItsOwnStatus() {
        guest.semihosting.call(0x18, 0x20026);
        guest.semihosting.call(0x18, 0x20023);
        guest.call(0x20, 0x20026, 42);
        guest.call(0x20, 0x20027, 0);

        assertThat(guest.exits).containsExactly(0, 1, 42, 1);
        assertThat(guest.warnings).singleElement().asString().contains("0x20027");
    }

    @Test
    void clocksFollowSimulatedTime() {
        guest.now = 5000 * Time.SECOND + 25 * Time.MILLISECOND;

        assertThat(guest.call(0x10)).isEqualTo(500_002);
        assertThat(guest.call(0x11)).isEqualTo(5000);
        assertThat(guest.call(0x31)).isEqualTo(1_000_000);
        assertThat(guest.call(0x30)).isZero();
        assertThat(words(BLOCK, 2)).containsExactly((int) 5_000_025_000L, 1);
    }

    @Test
    void heapAndStackShareTheFreeMemoryAligned() {
        assertThat(guest.call(0x16, BUFFER)).isZero();
        assertThat(words(BUFFER, 4)).containsExactly(0x10_1010, 0x1C_0410, END, 0x1C_0410);

        guest.free = new Range(0xF000_0000L, 1L << 32);
        guest.call(0x16, BUFFER);
        assertThat(words(BUFFER, 4)).containsExactly(0xF000_0000, 0xFFEF_FFF0, 0xFFFF_FFF0, 0xFFEF_FFF0);
    }

    @Test
    void commandLineNeedsRoomForItsTerminator() {
        assertThat(guest.call(0x15, BUFFER, 7)).isEqualTo(-1);
        assertThat(guest.call(0x15, BUFFER, 8)).isZero();
        assertThat(guest.text(BUFFER, 8)).isEqualTo("app.elf\0");
        assertThat(words(BLOCK, 2)).containsExactly(BUFFER, 7);
    }

    @Test
    void hostCommandsAndUnknownCallsFailAndAreNamed() {
        assertThat(guest.call(0x12, guest.string("true"), 4)).isEqualTo(-1);
        assertThat(guest.call(0x08, guest.call(0x123))).isOne();
        assertThat(guest.call(0x08, 3)).isZero();
        assertThat(guest.warnings.get(0)).contains("SYS_SYSTEM");
        assertThat(guest.warnings.get(1)).contains("0x123");
    }

    @Test
    void badPointersAndHugeLengthsMoveNothing() {
        int console = guest.open(":tt", "w");

        assertThat(guest.call(Guest.WRITE, console, END - 2, 3)).isEqualTo(3);
        assertThat(guest.call(Guest.WRITE, console, BUFFER, -2)).isEqualTo(-2);
        assertThat(guest.semihosting.call(Guest.WRITE, END - 8)).isEqualTo(-1);
        assertThat(guest.errno()).isEqualTo(14);
        assertThat(guest.printed).isEmpty();
        assertThat(guest.warnings.get(0)).contains("0x001ffffe", "not in RAM");
    }

    @Test
    void handlesRunOutAndAreUsedAgain() {
        assertThat(IntStream.range(0, 300).map(i -> guest.open(":tt", "r")).max())
                .hasValue(256);
        assertThat(guest.errno()).isEqualTo(24);
        assertThat(guest.call(Guest.CLOSE, 7)).isZero();
        assertThat(guest.call(Guest.CLOSE, 7)).isEqualTo(-1);
        assertThat(guest.open(":tt", "r")).isEqualTo(7);
    }

    @Test
    void randomCallsLeaveItWorking() {
        int[] values = {0, 1, 2, 3, 4, -1, Integer.MIN_VALUE, Integer.MAX_VALUE, BUFFER, END - 1, guest.string(":tt")};
        Random random = new Random(1);
        for (int i = 0; i < 20_000; i++) {
            guest.call(
                    random.nextInt(0x33),
                    random.ints(4, 0, values.length).map(n -> values[n]).toArray());
        }
        guest.semihosting.reset();

        assertThat(guest.open(":tt", "w")).isOne();
    }

    private int[] words(int address, int count) {
        return IntStream.range(0, count)
                .map(i -> guest.ram.readWord(address + 4 * i))
                .toArray();
    }
}
