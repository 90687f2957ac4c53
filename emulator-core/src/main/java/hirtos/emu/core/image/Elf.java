package hirtos.emu.core.image;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.memory.Range;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.zip.InflaterInputStream;

/** Reads a 32-bit little-endian ELF executable. Every offset in it is checked against the file. */
final class Elf {
    static final byte[] MAGIC = {0x7F, 'E', 'L', 'F'};

    private static final int HEADER_SIZE = 52;
    private static final int ET_EXEC = 2;
    private static final int ET_DYN = 3;
    private static final int EM_ARM = 40;
    private static final int EM_RISCV = 243;
    private static final int PT_LOAD = 1;
    private static final int SHT_SYMTAB = 2;
    private static final int SHT_NOTE = 7;
    private static final int SHT_NOBITS = 8;
    private static final int SHF_WRITE = 1;
    private static final int SHF_ALLOC = 2;
    private static final int SHF_EXECINSTR = 4;
    private static final int SHF_COMPRESSED = 0x800;
    private static final int ELFCOMPRESS_ZLIB = 1;
    private static final int MAX_INFLATED = 64 << 20;
    private static final int STT_OBJECT = 1;
    private static final int STT_FUNC = 2;
    private static final int SHN_ABS = 0xFFF1;

    private final String name;
    private final ByteBuffer file;
    private final Processor processor;
    private final List<Section> sections = new ArrayList<>();

    private record Section(int name, int type, int flags, Range range, long offset, ByteBuffer data, int link) {}

    Elf(String name, byte[] bytes) {
        this.name = name;
        this.file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        part(0, HEADER_SIZE, "the ELF header");
        this.processor = identify();
        for (ByteBuffer header : table(32, 46, 40, "the section table")) {
            int type = header.getInt(4);
            long offset = word(header, 16);
            long size = word(header, 20);
            ByteBuffer data = type == 0 || type == SHT_NOBITS ? part(0, 0, "") : part(offset, size, "a section");
            Range range = Range.of(header.getInt(12), size);
            sections.add(new Section(header.getInt(0), type, header.getInt(8), range, offset, data, header.getInt(24)));
        }
    }

    private Processor identify() {
        boolean bigEndian = file.get(5) == 2;
        int machine = bigEndian ? Character.reverseBytes(file.getChar(18)) : file.getChar(18);
        if (file.get(4) != 1 || bigEndian || (machine != EM_ARM && machine != EM_RISCV)) {
            String title = switch (machine) {
                case EM_ARM -> "Arm";
                case EM_RISCV -> "RISC-V";
                case 3, 62 -> "x86";
                case 8 -> "MIPS";
                case 83 -> "AVR";
                case 94 -> "Xtensa";
                case 183 -> "AArch64";
                default -> "machine " + machine;
            };
            throw bad("built for another processor (" + (file.get(4) == 2 ? "64-bit " : "")
                    + (bigEndian ? "big-endian " : "") + title
                    + "); rebuild it for 32-bit little-endian Arm or RISC-V");
        }
        if (file.getChar(16) != ET_EXEC && file.getChar(16) != ET_DYN) {
            throw bad("an ELF file that is not an executable; link it first");
        }
        return machine == EM_ARM ? Processor.ARM : Processor.RISCV;
    }

    Processor processor() {
        return processor;
    }

    /** EF_ARM_ABI_FLOAT_HARD. Our harts have no floating-point registers. */
    boolean hasHardFloatCalls() {
        return processor == Processor.ARM && (file.getInt(36) & 0x400) != 0;
    }

    int entry() {
        return file.getInt(24);
    }

    /** Segments go to their load addresses, as a programmer would put them; start-up code moves what must move. */
    List<Segment> segments() {
        List<Segment> segments = new ArrayList<>();
        for (ByteBuffer header : table(28, 42, 32, "the program header table")) {
            long offset = word(header, 4);
            long stored = word(header, 16);
            boolean inPlace = header.getInt(8) == header.getInt(12);
            long size = inPlace ? Math.max(stored, word(header, 20)) : stored;
            if (header.getInt(0) == PT_LOAD && size > 0) {
                int skip = (int) Math.min(stored, headersAt(offset));
                byte[] bytes = stored == 0 ? new byte[0] : bytesOf(part(offset + skip, stored - skip, "a segment"));
                if (size > skip) {
                    segments.add(new Segment(header.getInt(12) + skip, bytes, size - skip));
                }
            }
        }
        if (segments.isEmpty()) {
            throw bad("holds nothing to load; check its link script");
        }
        return segments;
    }

    /** With {@code -Ttext}, the first segment begins with the file's own headers, which may lie below RAM. */
    private long headersAt(long offset) {
        long first = Integer.MAX_VALUE;
        for (Section section : sections) {
            if ((section.flags & SHF_ALLOC) != 0 && section.data.hasRemaining()) {
                first = Math.min(first, section.offset);
            }
        }
        return offset > 0 || first == Integer.MAX_VALUE ? 0 : first;
    }

    /** Where the sections are once start-up code has moved them. */
    List<Range> runTimeRanges(boolean writableOnly) {
        int wanted = SHF_ALLOC | (writableOnly ? SHF_WRITE : 0);
        return sections.stream()
                .filter(section -> (section.flags & wanted) == wanted && !section.range.isEmpty())
                .map(Section::range)
                .toList();
    }

    /** The address of a section, or 0. */
    int startOf(String wanted) {
        return sections.stream()
                .filter(section -> text(file.getChar(50), section.name).equals(wanted))
                .mapToInt(section -> (int) section.range.start())
                .findFirst()
                .orElse(0);
    }

    Optional<ByteBuffer> section(String wanted) {
        for (Section section : sections) {
            if (text(file.getChar(50), section.name).equals(wanted)) {
                Optional<ByteBuffer> data =
                        (section.flags & SHF_COMPRESSED) == 0 ? Optional.of(section.data) : inflate(section.data);
                return data.map(bytes -> bytes.asReadOnlyBuffer().order(ByteOrder.LITTLE_ENDIAN));
            }
        }
        return Optional.empty();
    }

    /** What {@code -gz} made. A section that is damaged, huge, or compressed in another way counts as absent. */
    private static Optional<ByteBuffer> inflate(ByteBuffer data) {
        if (data.limit() < 12 || data.getInt(0) != ELFCOMPRESS_ZLIB || word(data, 4) > MAX_INFLATED) {
            return Optional.empty();
        }
        try (InputStream in = new InflaterInputStream(new ByteArrayInputStream(bytesOf(data), 12, data.limit()))) {
            return Optional.of(ByteBuffer.wrap(in.readNBytes(data.getInt(4))));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    Optional<byte[]> note(String owner, int type) {
        for (int index = 0; index < sections.size(); index++) {
            Section section = sections.get(index);
            ByteBuffer notes = section.data;
            long at = 0;
            while (section.type == SHT_NOTE && at + 12 <= notes.limit()) {
                long content = at + 12 + ((word(notes, (int) at) + 3) & ~3);
                long size = word(notes, (int) at + 4);
                if (content + size > notes.limit()) {
                    throw bad("damaged: a note overruns its section; rebuild it");
                }
                if (notes.getInt((int) at + 8) == type
                        && text(index, (int) at + 12).equals(owner)) {
                    return Optional.of(bytesOf(notes.slice((int) content, (int) size)));
                }
                at = content + ((size + 3) & ~3);
            }
        }
        return Optional.empty();
    }

    Symbols symbols() {
        List<Symbol> symbols = new ArrayList<>();
        List<Range> code = new ArrayList<>();
        for (Section section : sections) {
            if ((section.flags & SHF_EXECINSTR) != 0) {
                code.add(section.range);
            }
            for (int at = 0; section.type == SHT_SYMTAB && at + 16 <= section.data.limit(); at += 16) {
                addSymbol(symbols, section, at);
            }
        }
        return new Symbols(symbols, code);
    }

    private void addSymbol(List<Symbol> symbols, Section table, int at) {
        String label = text(table.link, table.data.getInt(at));
        int info = table.data.get(at + 12) & 0xFF;
        int type = info & 15;
        int home = table.data.getChar(at + 14);
        // Names that start with $ mark a change of instruction set, and .L ones are the compiler's own.
        if (type > STT_FUNC || home == 0 || label.isEmpty() || label.startsWith("$") || label.startsWith(".L")) {
            return;
        }
        boolean inCode = home < sections.size() && (sections.get(home).flags & SHF_EXECINSTR) != 0;
        Symbol.Kind kind = home == SHN_ABS ? Symbol.Kind.ABSOLUTE : Symbol.Kind.DATA;
        if (type == STT_FUNC || (inCode && type != STT_OBJECT)) {
            kind = Symbol.Kind.CODE;
        }
        int value = table.data.getInt(at + 4);
        int address = value & (type == STT_FUNC ? ~1 : ~0);
        symbols.add(new Symbol(label, address, table.data.getInt(at + 8), kind, (info >> 4) != 0, value != address));
    }

    /** A string from a section. A damaged table costs only names. */
    private String text(int section, int offset) {
        if (section < 0 || section >= sections.size() || offset < 0) {
            return "";
        }
        ByteBuffer data = sections.get(section).data;
        int end = offset;
        while (end < data.limit() && data.get(end) != 0) {
            end++;
        }
        return end == offset ? "" : new String(bytesOf(data.slice(offset, end - offset)), StandardCharsets.UTF_8);
    }

    /** The entries of a table whose offset, and whose entry size and count, stand at these places in the header. */
    private List<ByteBuffer> table(int offsetAt, int shapeAt, int leastSize, String what) {
        int size = file.getChar(shapeAt);
        List<ByteBuffer> entries = new ArrayList<>();
        for (int i = 0; i < file.getChar(shapeAt + 2); i++) {
            if (size < leastSize) {
                throw bad("damaged: the entries of " + what + " are too small; rebuild it");
            }
            entries.add(part(word(file, offsetAt) + (long) i * size, size, what));
        }
        return entries;
    }

    private ByteBuffer part(long offset, long size, String what) {
        if (offset + size > file.limit()) {
            throw bad("cut short: it has " + file.limit() + " bytes, and " + what + " needs " + (offset + size)
                    + "; copy or build it again");
        }
        return file.slice((int) offset, (int) size).order(ByteOrder.LITTLE_ENDIAN);
    }

    private static byte[] bytesOf(ByteBuffer data) {
        byte[] bytes = new byte[data.limit()];
        data.get(0, bytes);
        return bytes;
    }

    private static long word(ByteBuffer data, int at) {
        return Integer.toUnsignedLong(data.getInt(at));
    }

    private BadInputException bad(String cause) {
        return new BadInputException(name + ": " + cause);
    }
}
