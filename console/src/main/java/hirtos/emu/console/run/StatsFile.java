package hirtos.emu.console.run;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import hirtos.emu.console.io.OutputFile;
import hirtos.emu.console.io.Terminal;
import hirtos.emu.core.cpu.Cpu;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.time.Time;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The JSON of {@code --stats}. Everything outside {@code host} is the same on every run, under any engine. */
public final class StatsFile {
    private final OutputFile file;
    private final long startNanos = System.nanoTime();

    private StatsFile(OutputFile file) {
        this.file = file;
    }

    /** Opens the file before the run, so that a wrong path does not waste one. */
    public static StatsFile create(Path path, String image, Terminal terminal) {
        return new StatsFile(OutputFile.create("--stats", path, image, terminal));
    }

    /** Writes and closes the file. There is no machine if the image could not be loaded. */
    public void write(int status, @Nullable Machine machine) {
        long wallMillis = Duration.ofNanos(System.nanoTime() - startNanos).toMillis();
        StringWriter out = new StringWriter();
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
            throw new UncheckedIOException(e);
        }
        file.write(out.toString());
        file.close();
    }
}
