package hirtos.emu.core.machine;

import hirtos.emu.core.engine.EngineMode;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * What the user chose.
 *
 * @param files the folder that semihosting may use, if one was offered
 */
public record Options(
        int cores, EngineMode engine, @Nullable Path files, Speeds speeds) {
    public Options(int cores, EngineMode engine) {
        this(cores, engine, null, Speeds.STANDARD);
    }
}
