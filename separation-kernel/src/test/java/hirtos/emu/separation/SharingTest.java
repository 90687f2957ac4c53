package hirtos.emu.separation;

import static hirtos.emu.separation.Rig.FVP;
import static hirtos.emu.separation.Rig.partition;
import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Outcome;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Standard input, the host's files and events pass between partitions only as the manifest says. */
class SharingTest {
    private static final String WINDOW = "[[window]]\nname = 'w'\nbase = 0x5000_0000\nsize = 64\n";

    private static void type(Rig rig, String text) {
        rig.machine.input().offer(text.getBytes(StandardCharsets.US_ASCII));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            #             | #                   | a | b
            #             | input = true        | b | a
            #             | devices = ['uart0'] | b | a
            input = false | #                   | b | a
            """)
    void onePartitionReadsTheInputAndAnotherIsToldWhyItCannot(String first, String second, char reader, char other) {
        Rig rig = Rig.on(FVP, partition('a', "read", first), partition('b', "read", second));
        type(rig, "one\ntwo\n");
        rig.toEnd(0);

        assertThat(rig.out(reader)).isEqualTo("left 11\none\n");
        assertThat(rig.out(other)).isEqualTo("left 15\n");
        assertThat(rig.messages).singleElement().asString().contains("\"" + other + "\"", "input = true");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aReadWaitsForItsWholeLineWhileTheOthersRun(boolean translated) {
        EngineMode engine = translated ? EngineMode.EAGER_JIT : EngineMode.INTERPRETER;
        Rig rig = new Rig(Rig.manifest(FVP, "1ms", partition('a', "read"), partition('b', "work 1000 0")), engine);
        type(rig, "ha");

        assertThat(rig.run(10)).isEqualTo(new Outcome.Asleep());
        assertThat(rig.out('b')).startsWith("done at");
        assertThat(rig.out('a')).isEmpty();
        assertThat(rig.machine.input().isAwaited()).isTrue();
        type(rig, "lf\n");
        assertThat(rig.toEnd(0).out('a')).isEqualTo("left 10\nhalf\n");
    }

    @Test
    void theEndOfTheInputEndsAWaitingRead() {
        Rig rig = Rig.on(FVP, partition('a', "read"));
        type(rig, "last");
        rig.run(1);
        rig.machine.input().end();

        assertThat(rig.toEnd(0).out('a')).isEqualTo("left 11\nlast");
    }

    /** The first partition creates a file, and the second looks for it. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            #             | #             | a/note   | -1
            files = '.'   | #             | note     | -1
            files = '.'   | files = '.'   | note     | 1
            #             | files = 'a'   | a/note   | 1
            files = 'x/y' | files = 'x/y' | x/y/note | 1
            """)
    void filesAreSharedOnlyByName(String first, String second, String made, int handle, @TempDir Path folder) {
        String manifest = Rig.manifest(FVP, "1ms", partition('a', "open 4", first), partition('b', "open 0", second));

        assertThat(new Rig(manifest, EngineMode.INTERPRETER, folder).toEnd(0).value('b', "handle"))
                .isEqualTo(handle);
        assertThat(folder.resolve(made)).exists();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            { a = 'rw' }          | false
            { a = 'r', b = 'rw' } | false
            { a = 'rw', b = 'r' } | true
            """)
    void anEventReachesOnlyThoseThatItsSenderCanWriteTo(String access, boolean wakes) {
        Rig rig = Rig.on(
                FVP, partition('a', "sev 100000"), partition('b', "wfe", "core = 1"), WINDOW + "access = " + access);
        rig.run(10);

        assertThat(rig.out('b')).isEqualTo(wakes ? "woke 1\n" : "");
    }
}
