package hirtos.emu.core.image;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.memory.Range;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HexAndRawTest {
    @Test
    void anOffsetWrapsWithinItsSegmentButNotUnderALinearAddress() {
        String rest = ":04FFFE0001020304F5\n:00000001FF\n";
        assertThat(Image.parse("a.hex", (":020000021000EC\n" + rest).getBytes(StandardCharsets.UTF_8))
                        .segments())
                .extracting(Segment::range)
                .containsExactly(Range.of(0x1_FFFE, 2), Range.of(0x1_0000, 2));
        assertThat(Image.parse("a.hex", (":020000040001F9\n" + rest).getBytes(StandardCharsets.UTF_8))
                        .segments())
                .extracting(Segment::range)
                .containsExactly(Range.of(0x1_FFFE, 4));
    }

    private static final String END = ":00000001FF\n";
    private static final String HEX =
            ":0200000480007A\n:020010000102EB\n:020012000304E5\n:0100200005DA\n:040000058000001265\n" + END;

    @Test
    void recordsLoadAtLinearAddressesHoweverTheTextWasSaved() {
        String windows = "\uFEFF" + HEX.replace("\n", " \r\n\r\n").toLowerCase(Locale.ROOT) + "\u001A";
        for (byte[] bytes : List.of(HEX.getBytes(UTF_8), windows.getBytes(UTF_8), windows.getBytes(UTF_16LE))) {
            Image image = Image.parse("app", bytes);
            Ram ram = new Ram(List.of(Range.of(0x8000_0000, 0x1_0000)));
            image.load(ram);

            assertThat(image.entry()).hasValue(0x8000_0012);
            assertThat(ram.readWord(0x8000_0010)).isEqualTo(0x0403_0201);
            assertThat(ram.readWord(0x8000_0020)).isEqualTo(5);
        }
    }

    @Test
    void withoutAStartRecordItStartsAtItsLowestAddress() {
        Image image =
                Image.parse("app.hex", (":020000021000EC\n:0100200005DA\n:020010000102EB\n" + END).getBytes(UTF_8));

        assertThat(image.entry()).hasValue(0x1_0010);
    }

    @Test
    void badRecordsAreNamedByLine() {
        assertRefused("app.hex", HEX.replace("0304", "0305"), "line 3: wrong checksum");
        assertRefused("app.hex", HEX.replace("0304", "03"), "line 3: the record is cut short");
        assertRefused("app.hex", HEX.replace("0304", "03G4"), "line 3: not an Intel HEX record");
        assertRefused("app.hex", ":00000006FA\n" + END, "line 1: there is no record of type 6");
        assertRefused("app.hex", ":01000004807B\n" + END, "line 1: there is no record of type 4 with 1");
        assertRefused("app.hex", HEX + HEX, "line 7: text after the end-of-file record");
        assertRefused("app.hex", END, "holds no data");
    }

    @Test
    void aFileCutShortAnywhereSaysSo() {
        for (int length = 1; length < HEX.length() - 1; length++) {
            assertRefused("app.hex", HEX.substring(0, length), "cut short");
        }
    }

    @Test
    void onlyARawImageCanBePlacedAndBitZeroIsNotPartOfTheAddress() {
        Image raw = Image.parse("app.bin", ":0".getBytes(UTF_8));

        assertThat(raw.entry()).isEmpty();
        assertThat(raw.at(0x101).entry()).hasValue(0x101);
        assertThat(raw.at(0x101).segments().get(0).range()).isEqualTo(Range.of(0x100, 2));
        assertThatThrownBy(() -> Image.parse("app.hex", HEX.getBytes(UTF_8)).at(0))
                .hasMessageContaining("only for raw images");
    }

    @Test
    void aLoadedNoteIsFoundByItsOwnerAndType() {
        byte[] bytes = HexFormat.of().parseHex("ffffffff" + "030000000200000007000000" + "4d650000" + "0102");
        Image raw = Image.parse("app.bin", bytes);

        assertThat(raw.note("Me", 7).orElseThrow()).containsExactly(1, 2);
        assertThat(raw.note("Me", 8)).isEmpty();
        assertThat(raw.note("We", 7)).isEmpty();
        assertThatThrownBy(() -> Image.parse("app.bin", Arrays.copyOf(bytes, bytes.length - 1))
                        .note("Me", 7))
                .hasMessageStartingWith("app.bin: cut short");
    }

    @Test
    void anImagePlacedAtTheTopOfMemoryIsNotShownAsWrappingRound() {
        Image raw = Image.parse("app.bin", new byte[4]).at(-2);

        assertThat(raw.segments().get(0).range()).hasToString("0xfffffffe-0x100000001");
    }

    @Test
    void sourceFoldersAndMissingFilesAreNotImages(@TempDir Path folder) {
        assertRefused("app.c", "int main(void) {}\n", "a text file");
        assertThatThrownBy(() -> Image.read(folder)).hasMessageContaining("a folder");
        assertThatThrownBy(() -> Image.read(folder.resolve("app.elf"))).hasMessageEndingWith("app.elf: no such file");
    }

    @Test
    void formatsThatAreNotReadAreNamedUnlessTheFileIsCalledRaw() {
        assertRefused("app.s19", "S00F000068656C6C6F202020202000003C\n", "S-records");
        assertRefused("app.zip", "PK\3\4\24\0", "unpack it");
        assertRefused("libapp.a", "!<arch>\n\0", "a library");
        assertRefused("app.uf2", "UF2\n\0", "a UF2 file");
        byte[] gzip = {0x1F, (byte) 0x8B, 8, 0};
        assertThatThrownBy(() -> Image.parse("app.elf.gz", gzip)).hasMessageContaining("unpack it");
        assertThat(Image.parse("app.bin", gzip).segments()).hasSize(1);
    }

    private static void assertRefused(String name, String text, String cause) {
        assertThatThrownBy(() -> Image.parse(name, text.getBytes(UTF_8)))
                .isInstanceOf(BadInputException.class)
                .hasMessageStartingWith(name + ": ")
                .hasMessageContaining(cause);
    }
}
