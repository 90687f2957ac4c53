package hirtos.emu.separation;

import static org.assertj.core.api.Assertions.assertThat;

import hirtos.emu.arm.board.FvpBoard;
import hirtos.emu.arm.board.Mps3Board;
import hirtos.emu.core.BadInputException;
import hirtos.emu.core.engine.EngineMode;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Board;
import hirtos.emu.core.machine.Host;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.machine.Options;
import hirtos.emu.core.machine.Outcome;
import hirtos.emu.core.machine.Speeds;
import hirtos.emu.core.time.Time;
import hirtos.emu.riscv.virt.VirtBoard;
import hirtos.emu.separation.manifest.Manifest;
import hirtos.emu.separation.port.SeparationKernel;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A machine booted from a manifest, with the safety properties checked. An image's name is a case of guest.c. */
final class Rig implements Host {
    static final String FVP = FvpBoard.NAME;
    static final String MPS3 = Mps3Board.NAME;
    static final long FIRST_BASE = 0x2000_0000L;
    static final long SIZE = 0x1_0000;

    private static final int NAME_OFFSET = 4;
    private static final int ARGUMENTS_OFFSET = 32;

    final Machine machine;
    final Partitions partitions;
    final List<String> messages = new ArrayList<>();
    final List<Outcome.Faulted> faults = new ArrayList<>();
    final List<String> switches = new ArrayList<>();

    private final Map<Integer, StringBuilder> printed = new HashMap<>();
    private final Map<Integer, Long> lastPrinted = new HashMap<>();

    Rig(String manifest, EngineMode engine) {
        this(manifest, engine, null);
    }

    Rig(String manifest, EngineMode engine, @Nullable Path files) {
        Manifest read = read(manifest.getBytes(StandardCharsets.UTF_8));
        machine = SeparationKernel.boot(
                read, board(read.board()), new Options(read.cores(), engine, files, Speeds.STANDARD), this, true);
        partitions = machine.part(Partitions.class).orElseThrow();
        partitions.onSwitch((core, partition, nanos) -> switches.add(partition == null ? "idle" : partition.name()));
    }

    /** Slices last a millisecond. */
    static Rig on(String board, String... tables) {
        return new Rig(manifest(board, "1ms", tables), EngineMode.EAGER_JIT);
    }

    static String manifest(String board, String tick, String... tables) {
        return "board = '" + board + "'\ntick = '" + tick + "'\n" + String.join("", tables);
    }

    /** Partition {@code a} has the first 64 KiB from {@link #FIRST_BASE}, {@code b} the next, and so on. */
    static String partition(char name, String image, String... keys) {
        return "[[partition]]\nname = '" + name + "'\nimage = '" + image + "'\nmemory = [{ base = " + base(name)
                + ", size = " + SIZE + " }]\n" + String.join("\n", keys) + "\n";
    }

    static long base(char name) {
        return FIRST_BASE + ((name - 'a') * SIZE);
    }

    static Manifest read(byte[] text) {
        return SeparationKernel.read(
                "system.toml", text, new SeparationKernel.Sources(Rig::board, Optional.empty(), Rig::image));
    }

    private static Board board(String name) {
        return Stream.of(new FvpBoard(), new Mps3Board(), new VirtBoard())
                .filter(board -> board.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException("there is no board named " + name));
    }

    private static Image image(String name) {
        if (name.endsWith(".elf")) {
            return SdkPartition.image(name);
        }
        String[] words = name.split(" ", -1);
        ByteBuffer bytes = ByteBuffer.wrap(bareGuest()).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(NAME_OFFSET, words[0].getBytes(StandardCharsets.US_ASCII));
        for (int i = 1; i < words.length; i++) {
            bytes.putInt(ARGUMENTS_OFFSET + (4 * (i - 1)), Long.decode(words[i]).intValue());
        }
        return Image.parse("guest.bin", bytes.array());
    }

    private static byte[] bareGuest() {
        try (InputStream in = Rig.class.getResourceAsStream("guest.bin")) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Goes on for at most this long. */
    Outcome run(long millis) {
        return machine.run(machine.now() + (millis * Time.MILLISECOND));
    }

    Rig toEnd(int status) {
        assertThat(run(100)).as("%s %s", printed, faults).isEqualTo(new Outcome.Exited(status));
        return this;
    }

    Partition get(char name) {
        return partitions.named(String.valueOf(name));
    }

    String out(char name) {
        return printed.getOrDefault(get(name).id(), new StringBuilder()).toString();
    }

    /** The number after the first {@code label} that a partition printed. */
    long value(char name, String label) {
        Matcher matcher = Pattern.compile(label + " (-?\\d+)").matcher(out(name));
        assertThat(matcher.find()).as("%s in %s", label, printed).isTrue();
        return Long.parseLong(matcher.group(1));
    }

    long lastPrinted(char name) {
        return lastPrinted.getOrDefault(get(name).id(), Time.NEVER);
    }

    void forget() {
        printed.clear();
        lastPrinted.clear();
        messages.clear();
        faults.clear();
        switches.clear();
    }

    @Override
    public void output(int guest, int value) {
        printed.computeIfAbsent(guest, unused -> new StringBuilder()).append((char) value);
        lastPrinted.put(guest, machine.now());
    }

    @Override
    public void warn(String message) {
        messages.add(message);
    }

    @Override
    public void guestFaulted(Outcome.Faulted fault) {
        faults.add(fault);
    }

    @Override
    public byte[] awaitInput() {
        return new byte[0];
    }
}
