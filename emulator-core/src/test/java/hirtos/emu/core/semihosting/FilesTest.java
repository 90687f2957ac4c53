package hirtos.emu.core.semihosting;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.state.Snapshot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FilesTest {
    @TempDir
    Path around;

    private Path folder;
    private Guest guest;

    @BeforeEach
    void offerAFolder() throws IOException {
        folder = Files.createDirectory(around.resolve("offered"));
        Files.writeString(folder.resolve("old"), "abcdef");
        guest = new Guest(folder);
    }

    @Test
    void modesMeanWhatTheyDoForFopen() {
        guest.write(guest.open("old", "r+"), "X");
        int appending = guest.open("old", "a+");
        guest.call(Guest.SEEK, appending, 0);
        guest.write(appending, "Y");
        assertThat(folder.resolve("old")).hasContent("XbcdefY");

        assertThat(guest.write(guest.open("old", "r"), "no")).isEqualTo(2);
        assertThat(guest.errno()).isEqualTo(9);
        assertThat(guest.call(Guest.FLEN, guest.open("old", "wb"))).isZero();
        assertThat(guest.open("absent", "r+")).isEqualTo(-1);
        assertThat(guest.errno()).isEqualTo(2);
    }

    @Test
    void largeTransfersArriveWhole() {
        byte[] bytes = new byte[200_000];
        new Random(1).nextBytes(bytes);
        guest.ram.writeBytes(Guest.BUFFER, bytes);
        int file = guest.open("new", "w+");

        assertThat(guest.call(Guest.WRITE, file, Guest.BUFFER, bytes.length)).isZero();
        guest.call(Guest.SEEK, file, 0);
        assertThat(guest.call(Guest.READ, file, Guest.BUFFER + 5, 200_007)).isEqualTo(7);
        assertThat(guest.ram.readBytes(Guest.BUFFER + 5, bytes.length)).isEqualTo(bytes);
        assertThat(folder.resolve("new")).hasBinaryContent(bytes);
    }

    @Test
    void anOpenFileOutlivesItsName() {
        guest.call(0x0D, Guest.BUFFER, 7, 64);
        String temporary = guest.text(Guest.BUFFER, 64).trim();
        int file = guest.open("old", "r");

        assertThat(guest.rename("old", temporary)).isZero();
        assertThat(guest.remove(temporary)).isZero();
        assertThat(folder).isEmptyDirectory();
        assertThat(guest.read(file, 9)).isEqualTo("abcdef");
    }

    @Test
    void restoringReopensAClosedFileAtItsPositionWithoutTruncating() {
        int file = guest.open("new", "w+");
        guest.write(file, "abcdef");
        guest.call(Guest.SEEK, file, 2);
        Snapshot saved = Snapshot.of(guest.semihosting);
        guest.call(Guest.CLOSE, file);
        saved.restore(guest.semihosting);

        assertThat(guest.read(file, 9)).isEqualTo("cdef");
    }

    @Test
    void nothingOutsideTheFolderIsReached() throws IOException {
        Path other = Files.writeString(around.resolve("other"), "kept");
        Files.createSymbolicLink(folder.resolve("link"), other);
        Files.createSymbolicLink(folder.resolve("up"), around);
        Files.createSymbolicLink(folder.resolve("dangling"), around.resolve("made"));

        for (String name :
                List.of("../other", "a/../../other", other.toString(), "link", "up/other", "up/made", "dangling")) {
            assertThat(List.of(
                            guest.open(name, "r"),
                            guest.open(name, "w"),
                            guest.remove(name),
                            guest.rename("old", name),
                            guest.rename(name, "mine")))
                    .as(name)
                    .containsOnly(-1);
            assertThat(guest.errno()).isEqualTo(13);
        }
        assertThat(other).hasContent("kept");
        assertThat(around.resolve("made")).doesNotExist();
    }

    @Test
    void linksAndSubfoldersInsideWorkButFoldersAreNotFiles() throws IOException {
        Files.createSymbolicLink(Files.createDirectory(folder.resolve("sub")).resolve("link"), Path.of("../old"));

        assertThat(guest.read(guest.open("./sub/link", "r"), 3)).isEqualTo("abc");
        assertThat(guest.remove("sub/link")).isZero();
        assertThat(folder.resolve("old")).exists();
        assertThat(List.of(guest.remove("sub"), guest.remove(""), guest.open(".", "r")))
                .containsOnly(-1);
    }

    @Test
    void aLinkThatAMoveTurnsOutwardsIsRefused() throws IOException {
        Path outside = Files.writeString(around.resolve("old"), "kept");
        Files.createSymbolicLink(Files.createDirectory(folder.resolve("sub")).resolve("link"), Path.of("../old"));
        assertThat(guest.rename("sub/link", "link")).isZero();
        assertThat(guest.open("link", "w")).isEqualTo(-1);
        assertThat(outside).hasContent("kept");
    }

    @Test
    void theHostsReasonsKeepTheirNumbers() {
        assertThat(guest.open("", "r")).isEqualTo(-1);
        assertThat(guest.errno()).isEqualTo(2);
        assertThat(guest.open("old/below", "w")).isEqualTo(-1);
        assertThat(guest.errno()).isEqualTo(20);
        assertThat(guest.open("n".repeat(300), "w")).isEqualTo(-1);
        assertThat(guest.errno()).isEqualTo(91);
    }

    @Test
    void withoutAFolderOneWarningNamesTheOption() {
        Guest confined = new Guest(null);

        assertThat(List.of(confined.open("a", "w"), confined.remove("b"))).containsOnly(-1);
        assertThat(confined.warnings).singleElement().asString().contains("'a'", "--files DIR");
    }
}
