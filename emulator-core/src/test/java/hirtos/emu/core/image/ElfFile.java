package hirtos.emu.core.image;

/** Writes a RISC-V executable as the System V ABI lays one out, with the section table last. */
final class ElfFile {
    static final int CODE = 6;
    static final int VARIABLES = 3;
    static final int GLOBAL_FUNCTION = 0x12;
    static final int GLOBAL_OBJECT = 0x11;
    static final int LOCAL_LABEL = 0;

    private final int entry;
    private final Bytes body = new Bytes();
    private final Bytes programHeaders = new Bytes();
    private final Bytes sectionHeaders = new Bytes().add(new byte[40]);
    private final Bytes symbols = new Bytes().add(new byte[16]);
    private final Bytes names = new Bytes().strings("");

    /** Section 1 is {@code size} bytes of code at the entry point. */
    ElfFile(int entry, int size) {
        this.entry = entry;
        loaded(".text", CODE, entry, entry, new Bytes().add(new byte[size]), size);
    }

    ElfFile loaded(String name, int flags, int runAt, int loadAt, Bytes content, int size) {
        programHeaders.u32(1, 52 + body.size(), runAt, loadAt, content.size(), size, 7, 4);
        return section(name, 1, flags, runAt, content);
    }

    ElfFile section(String name, int type, int flags, int address, Bytes content) {
        // A symbol table links to the section after it, where the names go.
        sectionHeaders.u32(name(name), type, flags, address, 52 + body.size(), content.size());
        sectionHeaders.u32(sectionHeaders.size() / 40 + 1, 0, 1, 0);
        body.add(content);
        return this;
    }

    ElfFile symbol(String name, int address, int size, int info, int section) {
        symbols.u32(name(name), address, size).u8(info, 0).u16(section);
        return this;
    }

    byte[] finish() {
        section(".symtab", 2, 0, 0, symbols).section(".strtab", 3, 0, 0, names);
        int sections = sectionHeaders.size() / 40;
        return new Bytes()
                .u8(0x7F, 'E', 'L', 'F', 1, 1, 1, 0)
                .u32(0, 0)
                .u16(2, 243)
                .u32(1, entry, 52 + body.size(), 52 + body.size() + programHeaders.size(), 0)
                .u16(52, 32, programHeaders.size() / 32, 40, sections, sections - 1)
                .add(body)
                .add(programHeaders)
                .add(sectionHeaders)
                .array();
    }

    Image image() {
        return Image.parse("app.elf", finish());
    }

    private int name(String name) {
        int offset = names.size();
        names.strings(name);
        return offset;
    }
}
