package hirtos.emu.console.run;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.time.Time;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The JSON of {@code --stats}. Everything outside {@code host} is the same on every run, under either engine. */
public final class StatsFile {
    private final Path path;
    private final OutputStream out;
    private final long startNanos = System.nanoTime();

    private StatsFile(Path path, OutputStream out) {
        this.path = path;
        this.out = out;
    }

    /** Opens the file before the run, so that a wrong path does not waste one. */
    public static StatsFile create(Path path, String image) {
        try {
            if (Files.exists(path) && Files.exists(Path.of(image)) && Files.isSameFile(path, Path.of(image))) {
                throw new BadInputException("--stats: " + path + " is the image; name another file");
            }
            // Opening /dev/stderr afresh must not empty the file that it leads to.
            return new StatsFile(path, new FileOutputStream(path.toFile(), isStream(path)));
        } catch (IOException e) {
            throw new BadInputException("--stats: cannot write " + e.getMessage(), e);
        }
    }

    private static boolean isStream(Path path) {
        return path.toString().startsWith("/dev/std") || path.startsWith("/dev/fd");
    }

    /** Writes and closes the file. There is no machine if the image could not be loaded. */
    public void write(int status, @Nullable Machine machine) {
        long wallMillis = Duration.ofNanos(System.nanoTime() - startNanos).toMillis();
        try (JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter()) {
            json.writeStartObject();
            json.writeNumberField("exit", status);
            json.writeNumberField("simulatedNanos", machine == null ? 0 : machine.now() / Time.NANOSECOND);
            json.writeArrayFieldStart("cores");
            for (Cpu core : machine == null ? List.<Cpu>of() : machine.cores()) {
                json.writeStartObject();
                json.writeNumberField("instructions", core.instructions);
                json.writeNumberField("cycles", core.cycles);
                json.writeNumberField("idleCycles", core.idleCycles());
                json.writeEndObject();
            }
            json.writeEndArray();
            json.writeObjectFieldStart("host");
            json.writeNumberField("wallMillis", wallMillis);
            json.writeNumberField("translatedInstructions", machine == null ? 0 : machine.translatedInstructions());
            json.writeEndObject();
            json.writeEndObject();
            json.writeRaw('\n');
        } catch (IOException e) {
            throw new BadInputException("--stats: cannot write " + path + ": " + e.getMessage(), e);
        }
    }
}
