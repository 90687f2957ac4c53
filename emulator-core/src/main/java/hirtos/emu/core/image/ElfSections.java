package hirtos.emu.core.image;

import hirtos.emu.core.memory.Range;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The sections of an ELF file. A run needs none of them, so damage here costs only symbols and debugging information. */
final class ElfSections {
    static final int HEADER_BYTES = 40;
    static final int SHT_SYMTAB = 2;
    static final int SHT_NOTE = 7;
    static final int SHF_WRITE = 1;
    static final int SHF_ALLOC = 2;
    static final int SHF_EXECINSTR = 4;

    private static final int SHT_NOBITS = 8;
    private static final int SHF_COMPRESSED = 0x800;
    private static final int SHN_XINDEX = 0xFFFF;
    private static final int LONGEST_NAME = 4096;

    record Section(int name, int type, int flags, Range range, long offset, ByteBuffer data, int link) {}

    final List<Section> all = new ArrayList<>();

    private final Damage damage;
    private final Compression compression;
    private final int names;

    ElfSections(ByteBuffer file, List<ByteBuffer> headers, Damage damage) {
        this.damage = damage;
        this.compression = new Compression(damage);
        for (ByteBuffer header : headers) {
            int type = header.getInt(4);
            long offset = Elf.word(header, 16);
            long size = Elf.word(header, 20);
            ByteBuffer data = ByteBuffer.allocate(0);
            if (type != 0 && type != SHT_NOBITS && size > 0) {
                if (offset + size <= file.limit()) {
                    data = file.slice((int) offset, (int) size).order(ByteOrder.LITTLE_ENDIAN);
                } else {
                    damage.note("section " + all.size() + " is damaged (it lies beyond the end of the file)");
                }
            }
            Range range = Range.of(header.getInt(12), size);
            all.add(new Section(header.getInt(0), type, header.getInt(8), range, offset, data, header.getInt(24)));
        }
        names = file.getChar(50) == SHN_XINDEX && !all.isEmpty() ? all.get(0).link : file.getChar(50);
        survey(".debug_info");
        survey(".debug_line");
    }

    /**
     * Follows the lengths of a section's units. That costs next to nothing, and finds gross damage even in a run that
     * never needs a source line.
     */
    private void survey(String name) {
        Section section = named(name).orElse(null);
        if (section == null || (section.flags & SHF_COMPRESSED) != 0) {
            return;
        }
        ByteBuffer units = section.data;
        // A length of -1 begins 64-bit DWARF, and zeros after a unit are padding.
        for (int at = 0; at + 6 <= units.limit() && units.getInt(at) != -1 && (at == 0 || units.getInt(at) != 0); ) {
            long end = at + 4 + Elf.word(units, at);
            if (end > units.limit() || units.getChar(at + 4) < 2 || units.getChar(at + 4) > 5) {
                damage.note(name + " is damaged (a unit has an impossible length or version)");
                return;
            }
            at = (int) end;
        }
    }

    Optional<Section> named(String wanted) {
        for (Section section : all) {
            if (text(names, section.name, wanted.length() + 1).equals(wanted)) {
                return Optional.of(section);
            }
        }
        return Optional.empty();
    }

    /** Expanded, if it was compressed. Older GNU tools show that by a z in its name. */
    synchronized Optional<ByteBuffer> content(String name) {
        Optional<Section> standard = named(name);
        return standard.or(() -> named(name.replace(".debug_", ".zdebug_")))
                .flatMap(section -> standard.isPresent() && (section.flags & SHF_COMPRESSED) == 0
                        ? Optional.of(section.data)
                        : compression.expand(name, section.data))
                .map(bytes -> bytes.asReadOnlyBuffer().order(ByteOrder.LITTLE_ENDIAN));
    }

    /** A string from a section, cut short if it is very long. */
    String text(int section, int offset) {
        return text(section, offset, LONGEST_NAME);
    }

    private String text(int section, int offset, int longest) {
        if (offset == 0) {
            return "";
        }
        if (section < 0
                || section >= all.size()
                || offset < 0
                || offset >= all.get(section).data.limit()) {
            damage.note("a table of names is damaged (a name lies outside it)");
            return "";
        }
        ByteBuffer data = all.get(section).data;
        int length = 0;
        while (length < longest && offset + length < data.limit() && data.get(offset + length) != 0) {
            length++;
        }
        return new String(data.array(), data.arrayOffset() + offset, length, StandardCharsets.UTF_8);
    }
}
