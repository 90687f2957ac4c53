package hirtos.emu.core.image;

import hirtos.emu.core.image.ElfSections.Section;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * Looks over the tables of an ELF file for gross damage. That costs next to nothing, so even a run that never needs a
 * symbol or a source line can warn of it.
 */
final class Survey {
    /** A table may hold nothing but its null entry, and a symbol's is the longest. */
    private static final int LONGEST_NULL_ENTRY = 16;

    private static final int DWARF64 = -1;

    private final ElfSections sections;
    private final Damage damage;

    Survey(ElfSections sections, Damage damage) {
        this.sections = sections;
        this.damage = damage;
    }

    void run() {
        for (Section section : sections.all) {
            if (section.type() == ElfSections.SHT_SYMTAB) {
                checkFilled("the symbol table", section.data());
                break;
            }
        }
        checkNames();
        checkTerminated(".debug_abbrev", plain(".debug_abbrev"));
        // Any bytes can pass for strings, so nothing later would show that these are noise.
        for (String name : List.of(".debug_str", ".debug_line_str")) {
            if (!checkTerminated(name, plain(name))) {
                sections.condemn(name);
            }
        }
        for (String name : List.of(".debug_info", ".debug_line")) {
            checkUnits(name, plain(name));
        }
    }

    /** Those of the sections, and those of the symbols. */
    private void checkNames() {
        int left = 2;
        for (Section section : sections.all) {
            if (section.type() == ElfSections.SHT_STRTAB && !section.isCompressed() && left-- > 0) {
                checkTerminated("a table of names", section.data());
            }
        }
    }

    /** Empty if the section is absent, or would have to be expanded. */
    private ByteBuffer plain(String name) {
        Section section = sections.named(name).orElse(null);
        return section == null || section.isCompressed() ? ByteBuffer.allocate(0) : section.data();
    }

    private void checkFilled(String name, ByteBuffer table) {
        int zeros = 0;
        while (zeros < table.limit() && table.get(zeros) == 0) {
            zeros++;
        }
        if (zeros == table.limit() && zeros > LONGEST_NULL_ENTRY) {
            damage.note(name + " is damaged (it holds only zeros)");
        }
    }

    /** Gives whether it ends with a zero, as a table of strings or abbreviations must. */
    private boolean checkTerminated(String name, ByteBuffer table) {
        checkFilled(name, table);
        boolean ends = table.limit() == 0 || table.get(table.limit() - 1) == 0;
        if (!ends) {
            damage.note(name + " is damaged (its last entry does not end)");
        }
        return ends;
    }

    /** Follows the units' lengths (DWARF 5, 7.4). Zeros after a unit are padding. */
    private void checkUnits(String name, ByteBuffer units) {
        for (int at = 0; at + 6 <= units.limit() && (at == 0 || units.getInt(at) != 0); ) {
            boolean wide = units.getInt(at) == DWARF64 && at + 14 <= units.limit();
            long length = wide ? units.getLong(at + 4) : Elf.word(units, at);
            int body = at + (wide ? 12 : 4);
            if (length < 0 || length > units.limit() - body || units.getChar(body) < 2 || units.getChar(body) > 5) {
                damage.note(name + " is damaged (a unit has an impossible length or version)");
                return;
            }
            at = body + (int) length;
        }
    }
}
