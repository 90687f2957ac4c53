package hirtos.emu.console.load;

import hirtos.emu.core.engine.EngineMode;
import java.nio.file.Path;
import java.util.Optional;

/**
 * What to load, with whatever the user chose.
 *
 * @param image a file, or the name of a bundled sample
 * @param files the folder offered to semihosting
 * @param loadAddress where a raw image goes
 */
public record LoadRequest(
        String image,
        Optional<String> board,
        Optional<Integer> cores,
        EngineMode engine,
        Optional<Path> files,
        Optional<Integer> loadAddress) {}
