package hirtos.emu.core.image;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.Hex;
import hirtos.emu.core.memory.Alias;
import hirtos.emu.core.memory.Range;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The application image that esptool's {@code elf2image} writes: a header, segments, a checksum and a digest. */
final class EspApplication {
    private static final int MAGIC = 0xE9;
    private static final int HEADER = 24;
    private static final int MAX_SEGMENTS = 16;
    private static final int MAX_FLASH_MODE = 5;
    private static final int CHECKSUM_SEED = 0xEF;
    private static final int DIGEST = 32;
    private static final int ESP32_C3 = 5;

    /** Every Espressif chip starts its firmware somewhere in here. */
    private static final Range ENTRIES = new Range(0x4000_0000L, 0x5010_0000L);

    private static final Map<Integer, String> CHIPS = Map.of(
            0,
            "ESP32",
            2,
            "ESP32-S2",
            9,
            "ESP32-S3",
            12,
            "ESP32-C2",
            13,
            "ESP32-C6",
            16,
            "ESP32-H2",
            18,
            "ESP32-P4",
            20,
            "ESP32-C61",
            23,
            "ESP32-C5");

    final List<Segment> segments = new ArrayList<>();

    /** With offsets from the start of the file. */
    final List<EspFlash.View> views = new ArrayList<>();

    private final String name;
    private final ByteBuffer file;
    private final int start;

    /** Reads and verifies the image at {@code start}, where {@link #isAt} has found one. */
    EspApplication(String name, ByteBuffer file, int start) {
        this.name = name;
        this.file = file;
        this.start = start;
        require(start, HEADER, "its header");
        int chip = file.getChar(start + 12);
        if (chip != ESP32_C3) {
            throw new BadInputException(name + ": built for " + CHIPS.getOrDefault(chip, "chip " + chip)
                    + ", not the ESP32-C3; build it with --chip esp32c3");
        }
        int at = start + HEADER;
        int checksum = CHECKSUM_SEED;
        for (int i = 0; i < file.get(start + 1); i++) {
            require(at, 8, "segment " + i);
            require(at + 8, Integer.toUnsignedLong(file.getInt(at + 4)), "segment " + i);
            byte[] data = new byte[file.getInt(at + 4)];
            file.get(at + 8, data);
            for (byte b : data) {
                checksum ^= b & 0xFF;
            }
            add(file.getInt(at), data, at + 8);
            at += 8 + data.length;
        }
        verify(start + ((at - start) | 15), checksum);
    }

    /** The magic number is a single byte, so the fields after it must make sense too. */
    static boolean isAt(ByteBuffer file, long start) {
        int at = (int) start;
        return start + 8 <= file.limit()
                && file.get(at) == (byte) MAGIC
                && file.get(at + 1) > 0
                && file.get(at + 1) <= MAX_SEGMENTS
                && (file.get(at + 2) & 0xFF) <= MAX_FLASH_MODE
                && ENTRIES.contains(file.getInt(at + 4));
    }

    int entry() {
        return file.getInt(start + 4);
    }

    int flashSize() {
        return 1 << (20 + Math.min((file.get(start + 3) >> 4) & 0xF, 4));
    }

    /** Bootloaders skip a segment at address 0, with which esptool aligns the next. */
    private void add(int address, byte[] data, int offset) {
        if (address == 0 || data.length == 0) {
            return;
        }
        segments.add(new Segment(address, data, data.length));
        if (EspFlash.inWindow(address)) {
            if ((address - offset) % Alias.PAGE != 0) {
                throw new BadInputException(name + ": the segment at " + Hex.word(address) + " lies at "
                        + Hex.of(offset) + " in flash, which the MMU's 64 KiB pages cannot map there");
            }
            views.add(new EspFlash.View(Range.of(address, data.length), offset));
        }
    }

    private void verify(int checksumAt, int checksum) {
        require(checksumAt, 1, "its checksum");
        int stored = file.get(checksumAt) & 0xFF;
        if (stored != checksum) {
            throw damaged("its checksum is " + Hex.of(stored) + ", but its segments give " + Hex.of(checksum));
        }
        if (file.get(start + HEADER - 1) == 1) {
            int end = checksumAt + 1;
            require(end, DIGEST, "its SHA-256 digest");
            if (!Digests.matches("SHA-256", file.slice(start, end - start), file.slice(end, DIGEST))) {
                throw damaged("its SHA-256 digest does not match its contents");
            }
        }
    }

    private void require(int at, long length, String what) {
        if (at + length > file.limit()) {
            throw damaged("it is cut short in " + what);
        }
    }

    private BadInputException damaged(String why) {
        return new BadInputException(name + ": a damaged ESP image: " + why + "; copy or build it again");
    }
}
