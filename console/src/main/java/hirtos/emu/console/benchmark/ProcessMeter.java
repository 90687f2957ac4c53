package hirtos.emu.console.benchmark;

import hirtos.emu.core.BadInputException;
import hirtos.emu.kernel.sdk.Sdk;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Measures a process under GNU time, since Java cannot ask for a child's peak memory. */
public final class ProcessMeter implements Meter {
    private static final int NOT_FOUND = 127;

    private final Path folder;
    private final Duration timeout;
    private final CompletableFuture<Integer> interruption;

    /** Keeps its scratch files in {@code folder}. */
    public ProcessMeter(Path folder, Duration timeout, CompletableFuture<Integer> interruption) {
        this.folder = folder;
        this.timeout = timeout;
        this.interruption = interruption;
    }

    @Override
    public Measurement measure(List<String> command) {
        Path usage = folder.resolve("usage");
        Path out = folder.resolve("out");
        Path err = folder.resolve("err");
        List<String> timed = new ArrayList<>(List.of("time", "--quiet", "--format=%M", "--output=" + usage));
        timed.addAll(command);
        ProcessBuilder builder = new ProcessBuilder(timed)
                .redirectInput(new File("/dev/null"))
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        try {
            Files.deleteIfExists(usage);
            long start = System.nanoTime();
            int status = await(builder.start(), command);
            double seconds = (System.nanoTime() - start) / 1e9;
            if (status == NOT_FOUND && read(err).contains("cannot run " + command.get(0))) {
                throw new BadInputException("cannot find " + command.get(0) + remedy(command.get(0)));
            }
            return new Measurement(
                    status,
                    read(out),
                    read(err),
                    seconds,
                    Long.parseLong(read(usage).strip()) / 1024.0);
        } catch (IOException | NumberFormatException e) {
            throw new BadInputException("the benchmark needs GNU time (apt install time): " + e.getMessage(), e);
        }
    }

    static String remedy(String program) {
        if (program.equals("qemu-system-riscv32") || program.equals("qemu-system-arm")) {
            return "; apt install qemu-system-misc qemu-system-arm";
        }
        Sdk sdk = new Sdk();
        return sdk.boards().stream()
                .map(sdk::target)
                .filter(target -> target.compilers().contains(program))
                .findFirst()
                .map(target -> "; apt install " + String.join(" ", target.packages()))
                .orElse("");
    }

    private int await(Process process, List<String> command) {
        CompletableFuture.anyOf(process.onExit(), interruption)
                .completeOnTimeout(process, timeout.toMillis(), TimeUnit.MILLISECONDS)
                .join();
        if (!process.isAlive() && !interruption.isDone()) {
            return process.exitValue();
        }
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
        String cause = interruption.isDone() ? "interrupted" : "still running after --timeout";
        throw new BadInputException(cause + ": " + String.join(" ", command));
    }

    private static String read(Path file) throws IOException {
        return Files.readString(file, StandardCharsets.ISO_8859_1);
    }
}
