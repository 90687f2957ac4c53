package hirtos.emu.console.load;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.machine.Speeds;
import java.nio.file.Path;
import java.util.Optional;

/**
 * What to load, with whatever the user chose.
 *
 * @param image a file, or the name of a bundled sample
 * @param files the folder offered to semihosting
 * @param loadAddress where a raw image goes
 * @param check whether the kernel evaluates its safety properties after each operation
 */
public record LoadRequest(
        String image,
        Optional<String> board,
        Optional<Integer> cores,
        EngineMode engine,
        Speeds speeds,
        Optional<Path> files,
        Optional<Integer> loadAddress,
        boolean check) {}
