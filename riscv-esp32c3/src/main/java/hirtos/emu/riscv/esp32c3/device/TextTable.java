package hirtos.emu.riscv.esp32c3.device;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Reads the resources that list the chip's registers and its ROM's functions. */
public final class TextTable {
    private TextTable() {}

    /** The words of each line of a resource beside {@code owner}, without its comments. */
    public static List<String[]> read(Class<?> owner, String resource) {
        List<String[]> lines = new ArrayList<>();
        try (InputStream in = Objects.requireNonNull(owner.getResourceAsStream(resource), resource)) {
            for (String line : new String(in.readAllBytes(), StandardCharsets.US_ASCII).split("\n", -1)) {
                if (!line.isBlank() && !line.startsWith("#")) {
                    lines.add(line.strip().split(" ", -1));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return lines;
    }
}
