package hirtos.emu.arm.conformance;

import hirtos.emu.arm.board.ArmBoard;
import hirtos.emu.arm.board.Mps3Board;
import hirtos.emu.core.Hex;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.machine.RecordingHost;
import hirtos.emu.core.time.Time;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs a list of cases under {@code system_monitor.S}, here and on QEMU. */
final class SystemRun {
    static final int DATA = 0x4020_0000;
    static final int MONITOR = 0x4030_0000;
    static final int LANDING = MONITOR + 0x1000;
    static final int HEADER = 0x4040_0000;
    static final int HEADER_BYTES = 16;
    static final int RESULTS = 0x4200_0000;
    static final int END = 0x4400_0000;

    private static final String COMPILER = "arm-none-eabi-gcc";
    private static final String QEMU = System.getProperty("qemu", "qemu-system-arm");
    private static final Path PROGRAM = Path.of("target/system_monitor.elf");
    private static final Path CASES = Path.of("target/system_cases.bin");
    private static final Path OUTPUT = Path.of("target/system_results.bin");
    private static final int VIRT_DISTRIBUTOR = 0x0800_0000;
    private static final int VIRT_REDISTRIBUTOR = 0x080A_0000;

    private final boolean isR52;

    /** QEMU has had the R52 and its board since version 9.0. Before that, its nearest is an Armv8-A processor. */
    SystemRun(boolean isR52) throws IOException {
        this.isR52 = isR52;
        String text = "-Wl,-N,--no-warn-rwx-segments,-Ttext=" + Hex.word(MONITOR);
        String source = "src/test/c/system_monitor.S";
        if (!Tools.succeeds(
                COMPILER,
                "-mcpu=cortex-r52",
                "-mfloat-abi=hard",
                "-nostdlib",
                text,
                "-o",
                PROGRAM.toString(),
                source)) {
            throw new IOException("cannot build " + source + ", which needs " + COMPILER);
        }
    }

    static boolean isInstalled() {
        return Tools.succeeds(QEMU, "--version") && Tools.succeeds(COMPILER, "--version");
    }

    List<Words> here(List<SystemCase> cases) throws IOException {
        ArmBoard board = new Mps3Board();
        Image image = Image.parse(PROGRAM.toString(), Files.readAllBytes(PROGRAM));
        Machine machine = board.boot(image, new Options(1, EngineMode.INTERPRETER), new RecordingHost());
        machine.ram().writeBytes(HEADER, encode(cases, board.gic(), board.redistributor(0)));
        machine.limit(cases.size() * Time.MILLISECOND);
        Outcome outcome = machine.run(Time.NEVER);
        if (!(outcome instanceof Outcome.Exited)) {
            int done = (machine.ram().readWord(MONITOR + 0x1_0000) - RESULTS) / resultBytes(1);
            throw new IOException(outcome + " in " + cases.get(done));
        }
        return decode(machine.ram().readBytes(RESULTS, resultBytes(cases.size())));
    }

    List<Words> onQemu(List<SystemCase> cases) throws IOException {
        Files.write(
                CASES,
                isR52
                        ? encode(cases, Mps3Board.GIC, new Mps3Board().redistributor(0))
                        : encode(cases, VIRT_DISTRIBUTOR, VIRT_REDISTRIBUTOR));
        String options = (isR52 ? "-M mps3-an536" : "-M virt,virtualization=on,gic-version=3 -cpu max")
                + " -nodefaults -display none -semihosting -kernel " + PROGRAM
                + " -device loader,force-raw=on,file=" + CASES + ",addr=" + Hex.word(HEADER);
        List<String> command = new ArrayList<>(List.of(QEMU));
        command.addAll(List.of(options.split(" ", -1)));
        Process process = new ProcessBuilder(command)
                .redirectOutput(OUTPUT.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        process.onExit().completeOnTimeout(process, 1, TimeUnit.MINUTES).join().destroyForcibly();
        if (Files.size(OUTPUT) != resultBytes(cases.size())) {
            throw new IOException("no results from " + String.join(" ", command));
        }
        return decode(Files.readAllBytes(OUTPUT));
    }

    private byte[] encode(List<SystemCase> cases, int distributor, int redistributor) {
        ByteBuffer bytes = ByteBuffer.allocate(HEADER_BYTES + cases.size() * SystemCase.BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
        bytes.putInt(HEADER + bytes.capacity())
                .putInt(distributor)
                .putInt(redistributor)
                .putInt(isR52 ? 1 : 0);
        cases.forEach(one -> one.writeTo(bytes));
        return bytes.array();
    }

    private static int resultBytes(int cases) {
        return cases * 4 * Field.RECORDED.size();
    }

    private static List<Words> decode(byte[] results) {
        ByteBuffer bytes = ByteBuffer.wrap(results).order(ByteOrder.LITTLE_ENDIAN);
        return Stream.generate(() -> Words.read(bytes))
                .limit(results.length / resultBytes(1))
                .toList();
    }
}
