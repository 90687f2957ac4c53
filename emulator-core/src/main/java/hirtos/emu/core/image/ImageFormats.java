package hirtos.emu.core.image;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.Heap;
import hirtos.emu.core.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;

/** Tells what a file is: by its content where that shows, and by its name where it should have shown. */
final class ImageFormats {
    static final int MAX_BYTES = 1 << 30;
    private static final int SAMPLE = 4096;

    private ImageFormats() {}

    /** The size of the largest image, which is also the most that one may load from its file. */
    static int largest() {
        return (int) Math.min(MAX_BYTES, Heap.quarter());
    }

    static Image read(Path file) {
        // A pipe has no size until it has been read.
        long size = file.toFile().length();
        byte[] bytes = size > largest() ? new byte[0] : bytesOf(file, largest() + 1);
        if (Math.max(size, bytes.length) > largest()) {
            throw new BadInputException(file + ": too large for an image; the limit is "
                    + (size > MAX_BYTES || largest() == MAX_BYTES
                            ? "1 GiB"
                            : "a quarter of the heap, " + (largest() >> 20) + " MiB; " + Heap.REMEDY));
        }
        return parse(file.toString(), bytes);
    }

    static byte[] bytesOf(Path file, int most) {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + ": a folder, not an image");
        }
        try (InputStream in = Files.newInputStream(file)) {
            return in.readNBytes(most);
        } catch (NoSuchFileException e) {
            throw new BadInputException(file + ": no such file", e);
        } catch (AccessDeniedException e) {
            throw new BadInputException(file + ": permission denied", e);
        } catch (IOException e) {
            throw new BadInputException(file + ": cannot be read: " + e.getMessage(), e);
        }
    }

    static Image parse(String name, byte[] bytes) {
        if (bytes.length == 0) {
            throw new BadInputException(name + ": the file is empty; copy or build it again");
        }
        int shown = Math.min(bytes.length, Elf.MAGIC.length);
        if (Arrays.equals(bytes, 0, shown, Elf.MAGIC, 0, shown)) {
            Elf elf = new Elf(name, bytes);
            List<Segment> segments = elf.segments();
            return EspFormats.fromElf(name, elf, segments)
                    .orElseGet(() -> new Image(name, segments, OptionalInt.of(elf.entry()), elf));
        }
        String lower = name.toLowerCase(Locale.ROOT);
        if (lower.endsWith(".elf") || lower.endsWith(".axf")) {
            throw new BadInputException(name + ": not an ELF file; if it is a raw image, name it .bin");
        }
        Optional<Image> esp = EspFormats.parse(name, bytes);
        if (esp.isPresent()) {
            return esp.get();
        }
        if (!lower.endsWith(".bin")) {
            String sample = TextFiles.decode(Arrays.copyOf(bytes, Math.min(bytes.length, SAMPLE)));
            boolean isText = sample.chars().allMatch(c -> c >= ' ' || c == 0x1A || Character.isWhitespace(c));
            if (lower.endsWith(".hex")
                    || lower.endsWith(".ihex")
                    || (isText && sample.strip().startsWith(":"))) {
                IntelHex hex = new IntelHex(name, bytes);
                return new Image(name, hex.segments(), OptionalInt.of(hex.entry()), null);
            }
            refuseForeign(name, sample);
            if (isText) {
                throw new BadInputException(
                        name + ": a text file, not an ELF, Intel HEX or raw image; compile source with `build` first");
            }
        }
        return new Image(name, List.of(new Segment(0, bytes, bytes.length)), OptionalInt.empty(), null);
    }

    /** Names what a user may well take for an image. It would make no sense as code. */
    private static void refuseForeign(String name, String start) {
        String kind = "";
        if (start.startsWith("PK\3\4") || start.startsWith("\37\uFFFD\10")) {
            kind = "a zip or gzip file; unpack it first";
        } else if (start.startsWith("!<arch>\n")) {
            kind = "a library; link it into an executable first";
        } else if (start.startsWith("UF2\n")) {
            kind = "a UF2 file; name the ELF file that it was made from";
        } else if (start.matches("(?s)S[0-3]\\p{XDigit}{8}.*")) {
            kind = "Motorola S-records; convert them with objcopy -I srec -O ihex";
        }
        if (!kind.isEmpty()) {
            throw new BadInputException(name + ": " + kind);
        }
    }
}
