package hirtos.emu.core.image;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.image.ElfSections.Section;
import hirtos.emu.core.memory.Range;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads a 32-bit little-endian ELF executable. Every offset in it is checked against the file. */
final class Elf {
    static final byte[] MAGIC = {0x7F, 'E', 'L', 'F'};

    private static final int HEADER_SIZE = 52;
    private static final int ET_EXEC = 2;
    private static final int ET_DYN = 3;
    private static final int EM_ARM = 40;
    private static final int EM_RISCV = 243;
    private static final int PT_LOAD = 1;
    private static final int P_VADDR = 8;
    private static final int P_PADDR = 12;
    private static final int PROGRAM_HEADER_BYTES = 32;
    private static final int MOST_SEGMENTS = 1024;
    private static final int MOST_SECTIONS = 200_000;

    final Damage damage;

    private final String name;
    private final ByteBuffer file;
    private final Processor processor;
    private final ElfSections sections;

    Elf(String name, byte[] bytes) {
        this.name = name;
        this.damage = new Damage(name);
        this.file = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        part(0, HEADER_SIZE, "the ELF header");
        this.processor = identify();
        this.sections = new ElfSections(file, sectionHeaders(), damage);
        new Survey(sections, damage).run();
    }

    /** A table that would be in the file if that were longer shows a failed copy. Any other fault in it is let pass. */
    private List<ByteBuffer> sectionHeaders() {
        long offset = word(file, 32);
        int size = file.getChar(46);
        if (offset == 0) {
            return List.of();
        }
        if (size == ElfSections.HEADER_BYTES && offset < ImageFormats.MAX_BYTES) {
            // A count that does not fit in the header is the size of section 0.
            long count = file.getChar(48) == 0 ? word(part(offset, size, "the section table"), 20) : file.getChar(48);
            if (count <= MOST_SECTIONS) {
                return table(offset, size, count, "the section table");
            }
        }
        damage.note("the section table is damaged");
        return List.of();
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
        if (file.getChar(44) > MOST_SEGMENTS || (file.getChar(44) > 0 && file.getChar(42) < PROGRAM_HEADER_BYTES)) {
            throw bad("damaged: its program headers are too small, or number over " + MOST_SEGMENTS + "; rebuild it");
        }
        long allStored = 0;
        long allPlaced = 0;
        List<ByteBuffer> loadable =
                table(word(file, 28), file.getChar(42), file.getChar(44), "the program header table");
        loadable.removeIf(header -> header.getInt(0) != PT_LOAD);
        int addressField = hasLoadAddresses(loadable) ? P_PADDR : P_VADDR;
        for (ByteBuffer header : loadable) {
            long stored = word(header, 16);
            int address = header.getInt(addressField);
            long size = address == header.getInt(P_VADDR) ? Math.max(stored, word(header, 20)) : stored;
            if (size > 0) {
                ByteBuffer data = part(stored == 0 ? 0 : word(header, 4), stored, "a segment");
                allStored += stored;
                allPlaced += size;
                if (allStored > ImageFormats.largest() || allPlaced > Range.ALL.end()) {
                    throw bad("damaged: its segments overlap, and add up to more than can be loaded; rebuild it");
                }
                int skip = (int) Math.min(stored, word(header, 4) == 0 ? headerBytes() : 0);
                if (size > skip) {
                    byte[] bytes = bytesOf(data.slice(skip, data.limit() - skip));
                    segments.add(new Segment(address + skip, bytes, size - skip));
                }
            }
        }
        if (isDebugOnly()) {
            throw bad("holds only debug information, and no code; name the file that it was split from");
        } else if (segments.isEmpty()) {
            throw bad("holds nothing to load; check its link script");
        }
        return segments;
    }

    /** {@code objcopy --only-keep-debug} keeps every header, and takes the bytes out of the code's sections. */
    private boolean isDebugOnly() {
        boolean emptied = false;
        for (Section section : sections.all) {
            if (section.isCode() && section.type() != ElfSections.SHT_NOBITS) {
                return false;
            }
            emptied |= section.isCode();
        }
        return emptied && !damage.isFound();
    }

    /** The System V ABI lets a linker leave {@code p_paddr} unset, which shows when several segments would load at 0. */
    private static boolean hasLoadAddresses(List<ByteBuffer> loadable) {
        int filled = 0;
        for (ByteBuffer header : loadable) {
            if (header.getInt(P_PADDR) != 0) {
                return true;
            }
            filled += header.getInt(20) == 0 ? 0 : 1;
        }
        return filled < 2;
    }

    /** With {@code -Ttext}, the first segment begins with the file's own headers, which may lie below RAM. */
    private long headerBytes() {
        long first = Integer.MAX_VALUE;
        for (Section section : sections.all) {
            if ((section.flags() & ElfSections.SHF_ALLOC) != 0 && section.data().hasRemaining()) {
                first = Math.min(first, section.offset());
            }
        }
        if (first < Integer.MAX_VALUE) {
            return first;
        }
        // With no sections to tell, the content begins with the word in which the padding ends.
        int at = file.getInt(28) + (file.getChar(42) * file.getChar(44));
        while (at < file.limit() && file.get(at) == 0) {
            at++;
        }
        return at & ~3;
    }

    /** Where the sections are once start-up code has moved them. */
    List<Range> runTimeRanges(boolean writableOnly) {
        int wanted = ElfSections.SHF_ALLOC | (writableOnly ? ElfSections.SHF_WRITE : 0);
        return sections.all.stream()
                .filter(section ->
                        (section.flags() & wanted) == wanted && !section.range().isEmpty())
                .map(Section::range)
                .toList();
    }

    /** The address of a section, or 0. */
    int startOf(String section) {
        return sections.named(section).map(found -> (int) found.range().start()).orElse(0);
    }

    Optional<ByteBuffer> section(String wanted) {
        return sections.content(wanted);
    }

    Optional<byte[]> note(String owner, int type) {
        long unread = file.limit();
        for (Section section : sections.all) {
            if (section.type() == ElfSections.SHT_NOTE && unread > 0) {
                unread -= section.data().limit();
                Optional<byte[]> found = LoadedNotes.find(name, section.data(), owner, type);
                if (found.isPresent()) {
                    return found;
                }
            }
        }
        return Optional.empty();
    }

    /** Whether its tables can be trusted to lead to every note. */
    boolean hasSoundSections() {
        return !sections.all.isEmpty() && !damage.isFound();
    }

    Symbols symbols() {
        return ElfSymbols.read(sections, damage);
    }

    private List<ByteBuffer> table(long offset, int size, long count, String what) {
        List<ByteBuffer> entries = new ArrayList<>();
        for (long i = 0; i < count; i++) {
            entries.add(part(offset + (i * size), size, what));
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

    static long word(ByteBuffer data, int at) {
        return Integer.toUnsignedLong(data.getInt(at));
    }

    private BadInputException bad(String cause) {
        return new BadInputException(name + ": " + cause);
    }
}
