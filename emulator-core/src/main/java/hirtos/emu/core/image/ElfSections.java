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
    static final int SHT_STRTAB = 3;
    static final int SHT_NOTE = 7;
    static final int SHT_NOBITS = 8;
    static final int SHF_WRITE = 1;
    static final int SHF_ALLOC = 2;

    private static final int SHF_EXECINSTR = 4;
    private static final int SHF_COMPRESSED = 0x800;
    private static final int SHN_XINDEX = 0xFFFF;
    private static final int LONGEST_NAME = 4096;

    record Section(int name, int type, int flags, Range range, long offset, ByteBuffer data, int link) {
        boolean isCode() {
            return (flags & SHF_EXECINSTR) != 0;
        }

        boolean isCompressed() {
            return (flags & SHF_COMPRESSED) != 0;
        }
    }

    final List<Section> all = new ArrayList<>();

    private final Damage damage;
    private final Compression compression;
    private final int names;
    private final List<String> condemned = new ArrayList<>();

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
    }

    Optional<Section> named(String wanted) {
        for (Section section : all) {
            if (text(names, section.name, wanted.length() + 1).equals(wanted)) {
                return Optional.of(section);
            }
        }
        return Optional.empty();
    }

    /** From now on the section counts as absent. */
    synchronized void condemn(String name) {
        condemned.add(name);
    }

    /** Expanded, if it was compressed. Older GNU tools show that by a z in its name. */
    synchronized Optional<ByteBuffer> content(String name) {
        if (condemned.contains(name)) {
            return Optional.empty();
        }
        Optional<Section> standard = named(name);
        return standard.or(() -> named(name.replace(".debug_", ".zdebug_")))
                .flatMap(section -> standard.isPresent() && !section.isCompressed()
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
            // The GNU assembler puts 1 and 2 in the names of its own labels.
            if (data.get(offset + length) > 2 && Character.isISOControl(data.get(offset + length))) {
                damage.note("a table of names is damaged (a name is not text)");
                return "";
            }
            length++;
        }
        return new String(data.array(), data.arrayOffset() + offset, length, StandardCharsets.UTF_8);
    }
}
