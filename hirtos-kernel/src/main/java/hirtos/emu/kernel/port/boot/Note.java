package hirtos.emu.kernel.port.boot;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.Hex;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.machine.Machine;
import hirtos.emu.core.memory.Range;
import hirtos.emu.kernel.Configuration;
import hirtos.emu.kernel.Layout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The ELF note that the SDK's {@code note.S} writes, checked.
 *
 * @param file the image's name, for messages
 * @param cores how many cores the image runs on by default
 * @param layouts one for each core that the image has stacks for
 */
record Note(String file, String board, int cores, Configuration configuration, List<Layout> layouts) {
    static final String OWNER = "HiRTOS";
    static final int TYPE = 1;

    private static final int ABI_VERSION = 1;
    private static final int BOARD_NAME_BYTES = 32;
    private static final int MOST_CORES = 64;

    private static final int CORES = 0x01;
    private static final int CORES_WITH_STACKS = 0x02;
    private static final int THREADS = 0x10;
    private static final int MUTEXES = 0x11;
    private static final int CONDVARS = 0x12;
    private static final int TIMERS = 0x13;
    private static final int TICK = 0x14;
    private static final int SLICE = 0x15;
    private static final int SPOKES = 0x16;
    private static final int CODE = 0x20;
    private static final int CONSTANTS = 0x22;
    private static final int STACKS = 0x24;
    private static final int DATA = 0x26;
    private static final int OPEN_DATA = 0x28;
    private static final int MAIN_STACKS = 0x30;
    private static final int TICK_STACKS = 0x32;
    private static final int THREAD_START = 0x40;
    private static final int IDLE_ENTRY = 0x41;
    private static final int TICK_ENTRY = 0x42;
    private static final int HANDLER_START = 0x43;
    private static final int FAULT_HANDLER_START = 0x44;

    static @Nullable Note of(Image image) {
        Optional<byte[]> bytes = image.note(OWNER, TYPE);
        return bytes.isEmpty() ? null : parse(image.name(), bytes.get());
    }

    static Note parse(String file, byte[] bytes) {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        int version = bytes.length < Integer.BYTES ? 0 : in.getInt();
        if (Integer.compareUnsigned(version, ABI_VERSION) > 0) {
            throw new BadInputException(file + ": built for version " + Integer.toUnsignedString(version)
                    + " of the HiRTOS ABI, but this emulator knows only version " + ABI_VERSION
                    + "; update the emulator, or rebuild the image with this one");
        }
        try {
            check(version == ABI_VERSION, "it has no ABI version");
            check(in.remaining() >= BOARD_NAME_BYTES && in.remaining() % Long.BYTES == 0, "it is cut short");
            return parse(file, boardName(in), new Tags(in));
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    file + ": bad HiRTOS note: " + e.getMessage() + "; rebuild it with `hirtos-emu build`", e);
        }
    }

    /** Everything that the kernel reads or writes for the guest lies in one of the areas that this checks. */
    void requireFit(Machine machine) {
        if (machine.cores().size() > layouts.size()) {
            throw new BadInputException(file + ": has stacks for " + layouts.size() + " cores, not "
                    + machine.cores().size());
        }
        for (Range area : areas()) {
            if (!machine.ram().contains((int) area.start(), area.bytes())) {
                throw new BadInputException(file + ": built for " + board + " with memory at " + area
                        + ", which this board does not have; choose another board or rebuild it");
            }
        }
    }

    /** The same for a partition. */
    void requireFit(String boardName, List<Range> memory) {
        if (!board.equals(boardName)) {
            throw wrongBoard();
        }
        for (Range area : areas()) {
            if (!area.isCoveredBy(memory)) {
                throw new BadInputException(file + ": built for memory at " + area + ", outside the partition's memory "
                        + memory + "; give `hirtos-emu build` the partition's --base and --size");
            }
        }
    }

    private List<Range> areas() {
        Layout layout = layouts.get(0);
        return List.of(layout.code(), layout.constants(), layout.stacks(), layout.data());
    }

    BadInputException wrongBoard() {
        return new BadInputException(
                file + ": built for " + board + ", which is not this board; choose another board or rebuild it");
    }

    private static Note parse(String file, String board, Tags tags) {
        int most = tags.get(CORES_WITH_STACKS);
        int cores = tags.get(CORES);
        check(most >= 1 && most <= MOST_CORES, "it has stacks for an impossible number of cores");
        check(cores >= 1 && cores <= most, "it asks for " + cores + " cores, but must ask for 1 to " + most);
        Configuration configuration = new Configuration(
                tags.get(THREADS),
                tags.get(MUTEXES),
                tags.get(CONDVARS),
                tags.get(TIMERS),
                tags.get(TICK),
                tags.get(SLICE),
                tags.get(SPOKES));

        Range stacks = tags.area(STACKS);
        Range applicationStacks = new Range(tags.stack(TICK_STACKS, most - 1).end(), stacks.end());
        Layout.Entries entries = new Layout.Entries(
                tags.get(THREAD_START),
                tags.get(IDLE_ENTRY),
                tags.get(TICK_ENTRY),
                tags.get(HANDLER_START),
                tags.get(FAULT_HANDLER_START));
        List<Layout> layouts = new ArrayList<>();
        for (int core = 0; core < most; core++) {
            layouts.add(new Layout(
                    tags.area(CODE),
                    tags.area(CONSTANTS),
                    stacks,
                    applicationStacks,
                    tags.area(DATA),
                    new Range(tags.unsigned(OPEN_DATA), tags.area(DATA).end()),
                    tags.stack(MAIN_STACKS, core),
                    tags.stack(TICK_STACKS, core),
                    entries));
        }
        return new Note(file, board, cores, configuration, List.copyOf(layouts));
    }

    private static String boardName(ByteBuffer in) {
        byte[] name = new byte[BOARD_NAME_BYTES];
        in.get(name);
        int length = 0;
        while (length < name.length && name[length] > ' ') {
            length++;
        }
        check(length > 0 && length < name.length && name[length] == 0, "it names no board");
        return new String(name, 0, length, StandardCharsets.US_ASCII);
    }

    private static void check(boolean condition, String fault) {
        if (!condition) {
            throw new IllegalArgumentException(fault);
        }
    }

    /** The pairs of a tag and a value that end the note. */
    private static final class Tags {
        private final Map<Integer, Integer> values = new HashMap<>();

        Tags(ByteBuffer in) {
            while (in.hasRemaining()) {
                values.put(in.getInt(), in.getInt());
            }
        }

        int get(int tag) {
            Integer value = values.get(tag);
            if (value == null) {
                throw new IllegalArgumentException("it lacks tag " + Hex.of(tag));
            }
            return value;
        }

        /** The tag holds the start, and the next one the end. */
        Range area(int tag) {
            return new Range(unsigned(tag), unsigned(tag + 1));
        }

        /** The tag holds the address of core 0's stack, and the next one the size of each. */
        Range stack(int tag, int core) {
            long start = unsigned(tag) + core * unsigned(tag + 1);
            return new Range(start, start + unsigned(tag + 1));
        }

        long unsigned(int tag) {
            return Integer.toUnsignedLong(get(tag));
        }
    }
}
