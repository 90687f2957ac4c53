package hirtos.emu.kernel.port.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.kernel.Configuration;
import hirtos.emu.kernel.Layout;
import hirtos.emu.kernel.port.Guest;
import hirtos.emu.kernel.port.Platform;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NoteTest {
    private static final int FIRST_TAG = 36;

    private final byte[] note = Guest.sample("hello", Platform.VIRT)
            .note(Note.OWNER, Note.TYPE)
            .orElseThrow()
            .clone();
    private final ByteBuffer words = ByteBuffer.wrap(note).order(ByteOrder.LITTLE_ENDIAN);

    @Test
    void anImageIsDescribedOnlyIfItWasBuiltWithTheSdk() {
        assertThat(Hirtos.describe(Guest.sample("hello", Platform.VIRT)))
                .contains(new Hirtos.Description("rv32-virt", 1));
        assertThat(Hirtos.describe(Guest.sample("bare-metal", Platform.VIRT))).isEmpty();
    }

    @Test
    void theDefaultsAreThoseOfThePublishedDesign() {
        assertThat(Note.parse("a.elf", note).configuration()).isEqualTo(new Configuration(32, 16, 48, 64, 1000, 2, 32));
    }

    @Test
    void aGapKeepsTheLastStackFromGlobalData() {
        Layout layout = Note.parse("a.elf", note).layouts().get(0);

        assertThat(layout.data().start()).isGreaterThan(layout.stacks().end());
    }

    @Test
    void aLaterAbiIsRefused() {
        words.putInt(0, 2);

        assertRefused(note, "version 2 of the HiRTOS ABI");
    }

    @Test
    void aNoteCutShortAnywhereIsRefused() {
        for (int length = 0; length < note.length; length++) {
            assertRefused(Arrays.copyOf(note, length), "bad HiRTOS note");
        }
    }

    @Test
    void anUnknownTagIsIgnored() {
        byte[] longer = Arrays.copyOf(note, note.length + 8);
        longer[note.length] = 0x7F;

        assertThat(Note.parse("a.elf", longer)).isEqualTo(Note.parse("a.elf", note));
    }

    @ParameterizedTest
    @CsvSource({
        "0x01, 5, asks for 5 cores",
        "0x02, 1000000, impossible number of cores",
        "0x14, 0, HIRTOS_TICK_US is 0",
        "0x21, 0, must be aligned",
        "0x31, 64, HIRTOS_MAIN_STACK_BYTES",
        "0x41, 0, entry points"
    })
    void aBadValueIsNamed(int tag, int value, String fault) {
        set(tag, value);

        assertRefused(note, fault);
    }

    @Test
    void anAreaOutsideTheBoardsMemoryIsRefused() {
        set(0x27, 0x9000_0000);
        Machine machine = Guest.ofSample("hello", Platform.VIRT, EngineMode.INTERPRETER).machine;

        assertThatThrownBy(() -> Note.parse("a.elf", note).requireFit(machine))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("0x8fffffff, which this board does not have");
    }

    private void set(int tag, int value) {
        int at = FIRST_TAG;
        while (words.getInt(at) != tag) {
            at += 8;
        }
        words.putInt(at + 4, value);
    }

    private static void assertRefused(byte[] bytes, String fault) {
        assertThatThrownBy(() -> Note.parse("a.elf", bytes))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith("a.elf: ")
                .hasMessageContaining(fault);
    }
}
