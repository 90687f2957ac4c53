package hirtos.emu.core.image;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.Hex;
import hirtos.emu.core.memory.Range;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** The ways in which firmware is packed for an ESP32-C3's flash, each read as the chip's boot would find it. */
final class EspFormats {
    private static final long DIRECT_BOOT_MAGIC = 0xAEDB_041D_AEDB_041DL;
    private static final int DIRECT_BOOT_BYTES = 4 << 20;

    /** Where ESP-IDF's default partition table puts the application. */
    private static final int APPLICATION = 0x1_0000;

    private static final int TABLE = 0x8000;
    private static final int TABLE_BYTES = 0xC00;
    private static final int ENTRY_BYTES = 32;
    private static final int ENTRY_MAGIC = 0x50AA;
    private static final int DIGEST_MAGIC = 0xEBEB;
    private static final int SECTOR = 0x1000;

    // A partition's type, and its subtype in the byte above.
    private static final int FACTORY = 0x0000;
    private static final int FIRST_OTA = 0x1000;
    private static final int OTA_DATA = 0x0001;

    private EspFormats() {}

    /** The image, if the file is in one of these formats. */
    static Optional<Image> parse(String name, byte[] bytes) {
        ByteBuffer file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (isDirectBoot(file)) {
            return Optional.of(directBoot(name, bytes, null));
        }
        // Other chips have their bootloaders further in, and are then refused by name.
        boolean hasBootloader = EspApplication.isAt(file, 0) || (bytes.length >= 4 && file.getInt(0) == -1);
        Map<Integer, Long> partitions = hasBootloader ? partitions(name, file) : Map.of();
        if (!partitions.isEmpty()) {
            long start = chosen(name, file, partitions);
            if (!EspApplication.isAt(file, start)) {
                throw new BadInputException(name + ": its partition table puts the application at "
                        + Hex.of((int) start) + ", but there is none there; merge it in at that offset");
            }
            return Optional.of(image(name, bytes, new EspApplication(name, file, (int) start), 0));
        }
        if (!EspApplication.isAt(file, 0)) {
            return Optional.empty();
        }
        // What runs from RAM alone needs no bootloader, and takes its place.
        EspApplication application = new EspApplication(name, file, 0);
        return Optional.of(image(name, bytes, application, application.views.isEmpty() ? 0 : APPLICATION));
    }

    /** An ELF file for direct boot has offsets into flash for its load addresses. */
    static Optional<Image> fromElf(String name, Elf elf, List<Segment> segments) {
        if (segments.stream().noneMatch(segment -> segment.range().start() == 0 && isDirectBoot(segment.bytes()))) {
            return Optional.empty();
        }
        List<Segment> filled =
                segments.stream().filter(segment -> !segment.stored().isEmpty()).toList();
        long end = filled.stream()
                .mapToLong(segment -> segment.stored().end())
                .max()
                .orElseThrow();
        requireFit(name, end);
        byte[] flash = new byte[(int) end];
        for (Segment segment : filled) {
            segment.bytes().get(flash, (int) segment.stored().start(), (int)
                    segment.stored().bytes());
        }
        return Optional.of(directBoot(name, flash, elf));
    }

    private static boolean isDirectBoot(ByteBuffer file) {
        return file.limit() >= Long.BYTES && file.getLong(0) == DIRECT_BOOT_MAGIC;
    }

    private static Image directBoot(String name, byte[] bytes, @Nullable Elf elf) {
        requireFit(name, bytes.length);
        int base = (int) EspFlash.CODE_WINDOW.start();
        byte[] mapped = Arrays.copyOf(bytes, Math.min(bytes.length, DIRECT_BOOT_BYTES));
        EspFlash.View view = new EspFlash.View(Range.of(base, DIRECT_BOOT_BYTES), 0);
        EspFlash flash = new EspFlash(bytes, 0, DIRECT_BOOT_BYTES, List.of(view), true);
        return new Image(
                name, List.of(new Segment(base, mapped, mapped.length)), OptionalInt.of(base + Long.BYTES), elf, flash);
    }

    private static Image image(String name, byte[] bytes, EspApplication application, int offset) {
        requireFit(name, (long) offset + bytes.length);
        List<EspFlash.View> views = application.views.stream()
                .map(view -> new EspFlash.View(view.window(), view.offset() + offset))
                .toList();
        EspFlash flash = new EspFlash(bytes, offset, application.flashSize(), views, false);
        return new Image(name, application.segments, OptionalInt.of(application.entry()), null, flash);
    }

    private static void requireFit(String name, long end) {
        if (end > EspFlash.MAX_BYTES) {
            throw new BadInputException(name + ": too large for the ESP32-C3's flash, which is 16 MiB at most");
        }
    }

    /** Each kind of partition's offset. */
    private static Map<Integer, Long> partitions(String name, ByteBuffer file) {
        Map<Integer, Long> offsets = new HashMap<>();
        int end = Math.min(TABLE + TABLE_BYTES, file.limit());
        int at = TABLE;
        for (; at + ENTRY_BYTES <= end && file.getChar(at) == ENTRY_MAGIC; at += ENTRY_BYTES) {
            offsets.putIfAbsent((int) file.getChar(at + 2), Integer.toUnsignedLong(file.getInt(at + 4)));
        }
        boolean digested = at > TABLE && at + ENTRY_BYTES <= end && file.getChar(at) == DIGEST_MAGIC;
        if (digested
                && !Digests.matches(
                        "MD5", file.slice(TABLE, at - TABLE), file.slice(at + (ENTRY_BYTES / 2), ENTRY_BYTES / 2))) {
            throw new BadInputException(
                    name + ": its partition table's MD5 digest does not match; merge the image again");
        }
        return offsets;
    }

    /** The slot that the OTA data's higher sequence number names; failing that the factory one, or the first. */
    private static long chosen(String name, ByteBuffer file, Map<Integer, Long> partitions) {
        List<Long> slots = new ArrayList<>();
        while (partitions.containsKey(FIRST_OTA + (slots.size() << 8))) {
            slots.add(partitions.get(FIRST_OTA + (slots.size() << 8)));
        }
        int sequence = 0;
        Long data = partitions.get(OTA_DATA);
        for (int copy = 0; data != null && copy < 2 && data + ((long) copy * SECTOR) + 4 <= file.limit(); copy++) {
            sequence = Math.max(sequence, file.getInt(data.intValue() + (copy * SECTOR)));
        }
        Long factory = partitions.get(FACTORY);
        if (factory != null && (sequence == 0 || slots.isEmpty())) {
            return factory;
        }
        if (slots.isEmpty()) {
            throw new BadInputException(name + ": its partition table has no application partition; add one");
        }
        return slots.get(Math.max(0, sequence - 1) % slots.size());
    }
}
