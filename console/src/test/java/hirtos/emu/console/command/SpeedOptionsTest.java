package hirtos.emu.console.command;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.command.Invocation.Result;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpeedOptionsTest {
    @TempDir
    Path folder;

    private Result run(String board, String words, String options) throws IOException {
        ByteBuffer code = ByteBuffer.allocate(128).order(ByteOrder.LITTLE_ENDIAN);
        for (String word : words.split(" ", -1)) {
            code.putInt(HexFormat.fromHexDigits(word));
        }
        List<Object> line = new ArrayList<>(List.of("run", Files.write(folder.resolve("a.bin"), code.array())));
        line.addAll(List.of("--board", board, "--stats", folder.resolve("stats.json")));
        line.addAll(List.of(options.split(" ", -1)));
        return Invocation.cli(line.toArray());
    }

    private long statistic(String name) throws IOException {
        Matcher number = Pattern.compile("\"" + name + "\" *: *([0-9]+)")
                .matcher(Files.readString(folder.resolve("stats.json")));
        assertThat(number.find()).isTrue();
        return Long.parseLong(number.group(1));
    }

    /** Each program is a branch to itself. */
    @ParameterizedTest
    @CsvSource({
        "rv32-virt, 0000006f, 25MHz, 2500",
        "esp32c3, 0000006f, 80MHz, 8000",
        "fvp-r52, eafffffe, 1.2GHz, 120000",
        "mps3-an536, eafffffe, 4000kHz, 400"
    })
    void theClockSetsTheCyclesInAStretchOfTime(String board, String spin, String rate, long cycles) throws IOException {
        assertThat(run(board, spin, "--max-time 100us --clock " + rate).status())
                .isEqualTo(124);
        assertThat(statistic("cycles")).isEqualTo(cycles);
    }

    @Test
    void theEsp32c3StartsOnlyAtARateOfItsPll() throws IOException {
        Result result = run("esp32c3", "0000006f", "--clock 100MHz");

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("80MHz or 160MHz");
    }

    /** Each program makes an address, waits as often as given, and sleeps for good. */
    @ParameterizedTest
    @CsvSource({
        "rv32-virt, 100002b7 0052c303 10500073, peripheral, 1",
        "esp32c3, 600042b7 0042a303 10500073, peripheral, 1",
        "esp32c3, 600c52b7 0002a023 3c0002b7 0002a303 10500073, flash, 1",
        "fvp-r52, e3a01601 e891000c e320f003, data, 2",
        "fvp-r52, e3a01327 e2811809 e5910018 e320f003, peripheral, 1",
        "fvp-r52, eb00000e e320f003 0 0 0 0 0 0 0 0 0 0 0 0 0 0 e12fff1e, fetch, 2",
        "mps3-an536, e3a01c01 e891000c e320f003, tcm, 2",
        "mps3-an536, e3a01c01 e891000c e320f003, data, 0",
        "mps3-an536, e3a01202 e891000c e320f003, data, 2"
    })
    void eachWaitStateAddsACycleToEachWait(String board, String words, String kind, long waits) throws IOException {
        long[] busy = new long[2];
        for (int i = 0; i < busy.length; i++) {
            run(board, words, "--max-time 100us --wait-states " + kind + "=" + (50 * i));
            busy[i] = statistic("cycles") - statistic("idleCycles");
        }

        assertThat(busy[1] - busy[0]).isEqualTo(50 * waits);
    }
}
