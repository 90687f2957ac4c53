package hirtos.emu.console.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.Firmware;
import hirtos.emu.console.load.Boards;
import hirtos.emu.console.load.LoadRequest;
import hirtos.emu.console.load.Loader;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Processor;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Speeds;
import hirtos.emu.core.time.Time;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.slf4j.helpers.NOPLogger;

/** Whatever a guest does, the emulator goes on, and every engine gives the interpreter's result. */
class StormTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "rv32-virt, bare, 2",
        "esp32c3, bare, 1",
        "fvp-r52, bare, 2",
        "mps3-an536, bare, 1",
        "rv32-virt, hello, 1",
        "esp32c3, hello, 1",
        "fvp-r52, hello, 1",
        "mps3-an536, hello, 2",
        "fvp-r52, partitions, 2"
    })
    void randomCodeAndRandomAccessesToDevices(String board, String image, int cores) throws IOException {
        // A jump to itself: j . or b .
        byte[] spin = HexFormat.of()
                .parseHex(Boards.standard().named(board).processor() == Processor.ARM ? "FEFFFFEA" : "6F000000");
        String name = image.equals("bare")
                ? Files.write(folder.resolve(board + ".bin"), spin).toString()
                : image;
        List<List<String>> logs = new ArrayList<>();
        for (EngineMode engine : List.of(EngineMode.INTERPRETER, EngineMode.EAGER_JIT, EngineMode.EAGER_BYTECODE)) {
            LoadRequest request = new LoadRequest(
                    name,
                    Optional.of(board),
                    Optional.of(cores),
                    engine,
                    Speeds.STANDARD,
                    Optional.empty(),
                    Optional.empty(),
                    true);
            Machine machine = new Loader(Boards.standard(), NOPLogger.NOP_LOGGER).load(request, new Firmware.Silent());
            Storm storm = new Storm(
                    machine, image.equals("bare") ? 0 : 400 * Time.MICROSECOND, board.equals("esp32c3"), Effort.SEED);
            for (int round = 0; round < Effort.times(2); round++) {
                storm.runCode(100);
                storm.accessDevices(40);
            }
            logs.add(storm.log);
            assertThat(machine.translatedInstructions() > 0).isEqualTo(!engine.equals(EngineMode.INTERPRETER));
            for (int i = 0; i < storm.log.size(); i++) {
                assertThat(storm.log.get(i))
                        .as("%s, entry %d of seed %d", engine, i, Effort.SEED)
                        .isEqualTo(logs.get(0).get(i));
            }
        }
    }
}
