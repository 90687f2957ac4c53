package hirtos.emu.console.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.console.Firmware;
import hirtos.emu.console.command.ConsoleLanguage;
import hirtos.emu.console.explore.Schedule;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.console.load.Boards;
import hirtos.emu.console.load.Loader;
import hirtos.emu.console.shell.Failure;
import hirtos.emu.console.shell.Language;
import hirtos.emu.console.shell.Session;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.TextFiles;
import hirtos.emu.core.debuginfo.DebugInfo;
import hirtos.emu.core.debuginfo.Variable;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.time.Time;
import hirtos.emu.kernel.port.boot.Hirtos;
import hirtos.emu.riscv.virt.VirtBoard;
import hirtos.emu.samples.Sample;
import hirtos.emu.separation.manifest.Manifest;
import hirtos.emu.separation.port.SeparationKernel;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.zip.CRC32;
import org.slf4j.helpers.NOPLogger;

/**
 * Gives bytes to each parser, and uses what it makes of them. Each method says whether they were accepted, and throws
 * only if the emulator is at fault, so a coverage-guided fuzzer can call it too.
 */
public final class Parsers implements AutoCloseable {
    private static final long PATIENCE = 20 * Time.MICROSECOND;
    private static final Host SILENT = new Firmware.Silent();

    private final Language language = ConsoleLanguage.create();
    private final Path folder;
    private final Session session;

    /** Scripts read and write in {@code folder}. */
    public Parsers(Path folder) {
        this.folder = folder;
        OutputStream nowhere = OutputStream.nullOutputStream();
        Terminal terminal = new Terminal(
                InputStream.nullInputStream(),
                nowhere,
                new PrintStream(nowhere, false, StandardCharsets.UTF_8),
                new CompletableFuture<>());
        session = new Session(language, terminal, new Loader(Boards.standard(), NOPLogger.NOP_LOGGER), PATIENCE);
    }

    /** An image in any format, with all its symbols and debugging information. */
    public static boolean image(byte[] bytes) {
        try {
            Image image = Image.parse("fuzzed", bytes);
            image.freeIn(new VirtBoard().memory());
            DebugInfo info = image.debugInfo();
            info.lines().rows().limit(50).forEach(row -> {
                int address = (int) row.code().start();
                info.callFrames().rulesAt(address);
                info.lines().statementAt(address);
                image.symbols().functionAt(address);
                info.scopesAt(address).forEach(scope -> scope.locals().forEach(Variable::type));
            });
            image.symbols().all().stream()
                    .limit(50)
                    .forEach(symbol -> info.names().variable(symbol.name()).map(Variable::type));
            Hirtos.describe(image);
            return true;
        } catch (BadInputException e) {
            return false;
        }
    }

    /** A manifest whose images are those of the sample {@code partitions}. It is booted and run for a moment. */
    public static boolean manifest(byte[] text) {
        Sample sample = Sample.named("partitions").orElseThrow();
        Boards boards = Boards.standard();
        try {
            Manifest manifest = SeparationKernel.read(
                    "fuzzed.toml",
                    text,
                    new SeparationKernel.Sources(
                            boards::named,
                            Optional.empty(),
                            path -> Image.parse(
                                    path,
                                    sample.file(
                                            "fvp-r52",
                                            path.matches("partitions-[0-3]\\.elf") ? path : "partitions-0.elf"))));
            SeparationKernel.boot(
                            manifest,
                            boards.named(manifest.board()),
                            new Options(manifest.cores(), EngineMode.INTERPRETER),
                            SILENT,
                            true)
                    .run(PATIENCE);
            return true;
        } catch (BadInputException e) {
            return false;
        }
    }

    /** A schedule's token. One that is read must be written back as the same schedule. */
    public static boolean token(byte[] text) {
        return attempt(() -> {
            Schedule schedule = Schedule.parse(TextFiles.decode(text));
            assertThat(Schedule.parse(schedule.token())).isEqualTo(schedule);
        });
    }

    /** The token of these fields, whose checksum is right. */
    public static byte[] tokenOf(byte[] fields) {
        CRC32 crc = new CRC32();
        crc.update(1);
        crc.update(fields);
        ByteBuffer whole =
                ByteBuffer.allocate(fields.length + 3).put((byte) 1).put(fields).putShort((short) crc.getValue());
        return ("v1" + new BigInteger(whole.array()).toString(36)).getBytes(StandardCharsets.UTF_8);
    }

    /** A line of a script. It is performed too, unless it could name a file or a long run. */
    public boolean line(byte[] text) {
        String line = TextFiles.decode(text);
        boolean harmless = !line.matches("(?is)\\s*load\\b.*|.*\\bto\\b.*");
        return harmless ? perform(line) : attempt(() -> language.parse(line, folder));
    }

    public boolean perform(String line) {
        return attempt(() -> language.parse(line, folder).ifPresent(action -> action.perform(session)));
    }

    private static boolean attempt(Runnable work) {
        try {
            work.run();
            return true;
        } catch (BadInputException | Failure e) {
            return false;
        }
    }

    @Override
    public void close() {
        session.close();
    }
}
