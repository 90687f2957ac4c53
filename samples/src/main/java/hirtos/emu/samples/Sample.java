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
 * @param isSystem whether it is a partition manifest and its images, and not one image
 */
public record Sample(String name, String description, List<String> boards, boolean isSystem) {
    private static final List<String> EVERY_BOARD = List.of("rv32-virt", "fvp-r52", "mps3-an536", "esp32c3");
    private static final List<String> MOST_BOARDS = List.of("rv32-virt", "fvp-r52", "esp32c3");

    private static final List<Sample> ALL = List.of(
            new Sample("hello", "Eight periodic HiRTOS threads and a heartbeat timer on each core", EVERY_BOARD),
            new Sample("inversion", "Priority inheritance bounds a priority inversion", MOST_BOARDS),
            new Sample(
                    "messages",
                    "Four cores pass messages through shared memory and an SGI",
                    List.of("fvp-r52", "rv32-virt", "esp32c3")),
            new Sample("uart-driver", "An interrupt-driven driver echoes lines until one says quit", EVERY_BOARD),
            new Sample("philosophers", "Priority ceilings keep dining philosophers from deadlock", MOST_BOARDS),
            new Sample("protection-fault", "A write through a read-only window stops the run", MOST_BOARDS),
            new Sample("deadlock", "A deadlock is reported as it forms", MOST_BOARDS),
            new Sample("lost-update", "A race that no plain run shows: try explore", List.of("rv32-virt")),
            new Sample("mutex-race", "A flawed mutex races with its destruction: try explore", List.of("rv32-virt")),
            new Sample("pipeline", "Four threads over a queue, a semaphore and an inheriting mutex", MOST_BOARDS),
            new Sample(
                    "cmsis-rtos2",
                    "A plain CMSIS-RTOS2 program: a timer, a pool and a queue feed a logger",
                    List.of("rv32-virt", "fvp-r52")),
            new Sample("pthreads", "A plain POSIX program: workers share a bounded buffer", MOST_BOARDS),
            new Sample(
                    "freertos",
                    "A plain FreeRTOS application: a timer, a queue and a mutex",
                    List.of("rv32-virt", "fvp-r52")),
            new Sample(
                    "partitions",
                    "Two HiRTOS partitions on each of two cores talk through windows",
                    List.of("fvp-r52"),
                    true),
            new Sample(
                    "failover",
                    "A controller's partition crashes, and its backup takes over",
                    List.of("fvp-r52"),
                    true),
            new Sample("shell", "A command line to type at: try help", List.of("rv32-virt", "esp32c3")),
            new Sample("blinky", "Blinks the LED; a button interrupt on pin 9 changes the rate", List.of("esp32c3")),
            new Sample(
                    "nested-interrupts",
                    "Handlers nest by priority on the CLIC or the interrupt matrix",
                    List.of("rv32-virt", "esp32c3")),
            new Sample(
                    "bare-metal",
                    "No kernel: its own start-up code, trap vectors and timer interrupt",
                    List.of("rv32-virt")));

    private Sample(String name, String description, List<String> boards) {
        this(name, description, boards, false);
    }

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

    /** A sample's source file, by the path that its debug information gives. */
    public static Optional<byte[]> source(String path) throws IOException {
        String name = path.replaceFirst("^(\\./)?samples/", "");
        if (!name.matches("firmware/[\\w-]+/[\\w-]+\\.\\w+")) {
            return Optional.empty();
        }
        try (InputStream in = Sample.class.getResourceAsStream(name)) {
            return in == null ? Optional.empty() : Optional.of(in.readAllBytes());
        }
    }

    public String defaultBoard() {
        return boards.get(0);
    }

    /** The ELF file for one of {@link #boards}; of a system, the first partition's. */
    public byte[] image(String board) {
        return file(board, name + (isSystem ? "-0.elf" : ".elf"));
    }

    /** One of its files. A system's manifest has its name, and {@code .toml}. */
    public byte[] file(String board, String file) {
        try (InputStream in = Sample.class.getResourceAsStream(board + "/" + file)) {
            if (in == null) {
                throw new IllegalArgumentException("the sample " + name + " is not built for " + board);
            }
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
