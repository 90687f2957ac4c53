package hirtos.emu.samples;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;

/**
 * A bundled program.
 *
 * @param boards those that it is built for, the default first
 */
public record Sample(String name, String description, List<String> boards) {
    private static final List<String> EVERY_BOARD = List.of("rv32-virt", "fvp-r52", "mps3-an536");
    private static final List<String> BOTH_PROCESSORS = List.of("rv32-virt", "fvp-r52");

    private static final List<Sample> ALL = List.of(
            new Sample("hello", "Eight periodic HiRTOS threads and a heartbeat timer on each core", EVERY_BOARD),
            new Sample("inversion", "Priority inheritance bounds a priority inversion", BOTH_PROCESSORS),
            new Sample(
                    "messages",
                    "Four cores pass messages through shared memory and an SGI",
                    List.of("fvp-r52", "rv32-virt")),
            new Sample("uart-driver", "An interrupt-driven driver echoes lines until one says quit", EVERY_BOARD),
            new Sample("philosophers", "Priority ceilings keep dining philosophers from deadlock", BOTH_PROCESSORS),
            new Sample("protection-fault", "A write through a read-only window stops the run", BOTH_PROCESSORS),
            new Sample("deadlock", "A deadlock is reported as it forms", BOTH_PROCESSORS),
            new Sample(
                    "bare-metal",
                    "No kernel: its own start-up code, trap vectors and timer interrupt",
                    List.of("rv32-virt")));

    public static List<Sample> all() {
        return ALL;
    }

    public static Optional<Sample> named(String name) {
        for (Sample sample : ALL) {
            if (sample.name.equals(name)) {
                return Optional.of(sample);
            }
        }
        return Optional.empty();
    }

    public String defaultBoard() {
        return boards.get(0);
    }

    /** The ELF file for one of {@link #boards}. */
    public byte[] image(String board) {
        try (InputStream in = Sample.class.getResourceAsStream(board + "/" + name + ".elf")) {
            if (in == null) {
                throw new IllegalArgumentException("the sample " + name + " is not built for " + board);
            }
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
