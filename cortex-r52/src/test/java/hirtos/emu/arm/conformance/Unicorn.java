package hirtos.emu.arm.conformance;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Unicorn's most capable Arm processor, in a process of its own. */
final class Unicorn implements AutoCloseable {
    /** How many trials it takes before it answers. They fit in a pipe. */
    static final int BATCH = 64;

    private static final int MOST_CHANGES = 34;
    private static final int REPLY_WORDS = Trial.REGISTERS + 2 + 2 * MOST_CHANGES;
    private static final Path SOURCE = Path.of("src/test/c/unicorn_oracle.c");
    private static final Path PROGRAM = Path.of("target/unicorn_oracle");

    private final Process process;

    Unicorn(byte[] memory) throws IOException {
        process = new ProcessBuilder(PROGRAM.toString())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        process.getOutputStream().write(memory);
    }

    static boolean isInstalled() {
        return Tools.succeeds("cc", "-E", "-include", "unicorn/unicorn.h", "-x", "c", "/dev/null");
    }

    static void build() throws IOException {
        if (Files.exists(PROGRAM)
                && Files.getLastModifiedTime(PROGRAM).compareTo(Files.getLastModifiedTime(SOURCE)) > 0) {
            return;
        }
        if (!Tools.succeeds(
                "cc", "-O2", "-Wall", "-Wextra", "-Werror", "-o", PROGRAM.toString(), SOURCE.toString(), "-lunicorn")) {
            throw new IOException("cannot compile " + SOURCE + ", which needs cc and libunicorn-dev");
        }
    }

    void send(List<Trial> batch) throws IOException {
        ByteBuffer bytes =
                ByteBuffer.allocate(BATCH * (4 * Trial.REGISTERS + 8)).order(ByteOrder.LITTLE_ENDIAN);
        for (Trial trial : batch) {
            bytes.asIntBuffer().put(trial.registers());
            bytes.position(bytes.position() + 4 * Trial.REGISTERS).putLong(trial.code());
        }
        process.getOutputStream().write(bytes.array());
        process.getOutputStream().flush();
    }

    Trial.Result receive() throws IOException {
        byte[] bytes = new byte[4 * REPLY_WORDS];
        if (process.getInputStream().readNBytes(bytes, 0, bytes.length) < bytes.length) {
            throw new IOException("Unicorn has stopped");
        }
        IntBuffer words = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asIntBuffer();
        int[] registers = new int[Trial.REGISTERS];
        Trial.Ending ending = Trial.Ending.values()[words.get(registers).get()];
        int[] stores = new int[2 * words.get()];
        words.get(stores);
        UnicornDifferences.clearAbsentBits(registers);
        return new Trial.Result(ending, registers, stores);
    }

    @Override
    public void close() {
        process.destroy();
    }
}
