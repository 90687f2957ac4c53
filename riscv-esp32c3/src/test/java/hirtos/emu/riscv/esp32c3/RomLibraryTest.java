package hirtos.emu.riscv.esp32c3;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Outcome;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RomLibraryTest {
    private static final String COMPILE =
            "riscv64-unknown-elf-gcc -march=rv32im -mabi=ilp32 -std=gnu2x -O1 -fno-builtin"
                    + " -Wall -Wextra -Werror --specs=picolibc.specs --oslib=semihost src/test/firmware/library.c"
                    + " -Wl,--defsym=__flash=0x40380000,--defsym=__flash_size=0x20000"
                    + " -Wl,--defsym=__ram=0x3FCA0000,--defsym=__ram_size=0x20000 -o";

    @Test
    void theRomAgreesWithPicolibcAndLibgccInBothEngines(@TempDir Path folder) throws IOException, InterruptedException {
        Path elf = folder.resolve("library.elf");
        List<String> command = new ArrayList<>(List.of(COMPILE.split(" ", -1)));
        command.add(elf.toString());
        Process compiler = new ProcessBuilder(command).redirectErrorStream(true).start();
        String messages = new String(compiler.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(compiler.waitFor()).as(messages).isZero();

        Set<Long> ends = new HashSet<>();
        for (EngineMode engine : List.of(EngineMode.INTERPRETER, EngineMode.JIT)) {
            Bench chip = new Bench(Image.parse("library.elf", Files.readAllBytes(elf)), engine);
            assertThat(chip.run()).isEqualTo(new Outcome.Exited(0));
            assertThat(chip.printed).hasToString("done\n");
            ends.add(chip.machine.now());
        }
        assertThat(ends).hasSize(1);
    }
}
