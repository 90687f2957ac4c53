package hirtos.emu.core.image;

import hirtos.emu.core.Heap;
import hirtos.emu.core.image.ElfSections.Section;
import hirtos.emu.core.memory.Range;
import java.util.ArrayList;
import java.util.List;

/** Reads an ELF file's symbol table. */
final class ElfSymbols {
    private static final int ENTRY_BYTES = 16;
    private static final int STT_OBJECT = 1;
    private static final int STT_FUNC = 2;
    private static final int SHN_LORESERVE = 0xFF00;
    private static final int SHN_ABS = 0xFFF1;

    /** About what a symbol takes on the heap, besides its name. */
    private static final int SYMBOL_BYTES = 80;

    private final ElfSections sections;
    private final List<Symbol> symbols = new ArrayList<>();
    private long room = Heap.quarter() / 2;

    private ElfSymbols(ElfSections sections) {
        this.sections = sections;
    }

    static Symbols read(ElfSections sections, Damage damage) {
        ElfSymbols reader = new ElfSymbols(sections);
        List<Range> code = new ArrayList<>();
        Section table = null;
        for (Section section : sections.all) {
            if (section.isCode()) {
                code.add(section.range());
            }
            table = table == null && section.type() == ElfSections.SHT_SYMTAB ? section : table;
        }
        for (int at = 0;
                table != null && at + ENTRY_BYTES <= table.data().limit() && reader.room > 0;
                at += ENTRY_BYTES) {
            reader.add(table, at);
        }
        if (reader.room <= 0) {
            damage.note("the symbol table is too large; " + Heap.REMEDY);
        }
        return new Symbols(reader.symbols, code);
    }

    private void add(Section table, int at) {
        String label = sections.text(table.link(), table.data().getInt(at));
        int info = table.data().get(at + 12) & 0xFF;
        int type = info & 15;
        int home = table.data().getChar(at + 14);
        room -= label.length();
        // Names that start with $ mark a change of instruction set, and .L ones are the compiler's own.
        if (type > STT_FUNC || home == 0 || label.isEmpty() || label.startsWith("$") || label.startsWith(".L")) {
            return;
        }
        boolean inCode = home < Math.min(sections.all.size(), SHN_LORESERVE)
                && sections.all.get(home).isCode();
        Symbol.Kind kind = home == SHN_ABS ? Symbol.Kind.ABSOLUTE : Symbol.Kind.DATA;
        if (type == STT_FUNC || (inCode && type != STT_OBJECT)) {
            kind = Symbol.Kind.CODE;
        }
        int value = table.data().getInt(at + 4);
        int address = value & (type == STT_FUNC ? ~1 : ~0);
        symbols.add(new Symbol(label, address, table.data().getInt(at + 8), kind, (info >> 4) != 0, value != address));
        room -= SYMBOL_BYTES;
    }
}
