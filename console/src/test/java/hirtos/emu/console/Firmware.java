package hirtos.emu.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import hirtos.emu.arm.board.Mps3Board;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Processor;
import hirtos.emu.core.machine.Board;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.unwind.Frame;
import hirtos.emu.core.unwind.Unwinder;
import hirtos.emu.riscv.virt.VirtBoard;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Builds the programs of {@code src/test/firmware} with the installed cross compilers, and runs them to their fault. */
public final class Firmware {
    private static final Path SOURCES = Path.of("src/test/firmware");
    private static final Map<String, String> COMPILERS = Map.of(
            "riscv", "riscv64-unknown-elf-gcc -march=rv32imc -misa-spec=2.2 -mabi=ilp32 -Wl,-Ttext=0x80000000",
            "arm", "arm-none-eabi-gcc -mcpu=cortex-r52 -mfloat-abi=hard -Wl,-Ttext=0x20000000");

    /** A machine that has stopped. */
    public record Stop(Machine machine, Outcome.Faulted fault) {
        public List<Frame> frames() {
            return new Unwinder(machine, machine.cores().get(0)).backtrace(100);
        }
    }

    /** A host that hears nothing. */
    public static final class Silent implements Host {
        @Override
        public void output(int core, int value) {}

        @Override
        public void warn(String message) {}

        @Override
        public byte[] awaitInput() {
            return new byte[0];
        }
    }

    private Firmware() {}

    public static byte[] build(Path folder, String processor, String source, String options)
            throws IOException, InterruptedException {
        Path image = folder.resolve("app.elf");
        String line = COMPILERS.get(processor) + " -Wall -Wextra -Werror -ffreestanding -nostdlib start.S " + source
                + " " + options + " -lgcc -o";
        List<String> command = new ArrayList<>(List.of(line.split(" ")));
        command.add(image.toString());
        Process compiler;
        try {
            compiler = new ProcessBuilder(command)
                    .directory(SOURCES.toFile())
                    .redirectErrorStream(true)
                    .start();
        } catch (IOException e) {
            return abort(command.get(0) + " is not installed");
        }
        String messages = new String(compiler.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(compiler.waitFor()).as(messages).isZero();
        return Files.readAllBytes(image);
    }

    public static Stop run(byte[] elf) {
        Image image = Image.parse("app.elf", elf);
        Board board = image.processor().orElseThrow() == Processor.ARM ? new Mps3Board() : new VirtBoard();
        Machine machine = board.boot(image, new Options(1, EngineMode.INTERPRETER), new Silent());
        return new Stop(machine, (Outcome.Faulted) machine.run(1_000_000_000_000L));
    }

    /** The number of the line that holds {@code [mark]}. */
    public static int line(String source, String mark) throws IOException {
        List<String> lines = Files.readAllLines(SOURCES.resolve(source));
        return 1
                + IntStream.range(0, lines.size())
                        .filter(i -> lines.get(i).contains("[" + mark + "]"))
                        .findFirst()
                        .orElseThrow();
    }
}
