package hirtos.emu.core.debuginfo;

import org.jspecify.annotations.Nullable;

/** The value of an attribute, by the class of its form (DWARF 5, 7.5.5). Strings and indices are not yet followed. */
record Attribute(Kind kind, long number, @Nullable Cursor bytes) {
    static final int IMPLICIT_CONST = 0x21;
    private static final int INDIRECT = 0x16;

    enum Kind {
        CONSTANT,
        ADDRESS,
        ADDRESS_INDEX,
        BLOCK,
        STRING,
        STRING_OFFSET,
        LINE_STRING_OFFSET,
        STRING_INDEX,
        /** From the start of the unit. */
        LOCAL_REFERENCE,
        REFERENCE,
        SECTION_OFFSET,
        LIST_INDEX,
        /** In another file, or in a type unit. */
        ELSEWHERE
    }

    static Attribute read(Cursor in, int declared, int version, int offsetSize) throws DamagedException {
        int form = declared == INDIRECT ? (int) in.uleb() : declared;
        return switch (form) {
            case 0x01 -> of(Kind.ADDRESS, in.unsigned(4)); // addr
            case 0x03 -> block(in, in.unsigned(2)); // block2
            case 0x04 -> block(in, in.unsigned(4)); // block4
            case 0x05 -> of(Kind.CONSTANT, in.unsigned(2)); // data2
            case 0x06 -> of(Kind.CONSTANT, in.unsigned(4)); // data4
            case 0x07 -> of(Kind.CONSTANT, in.unsigned(8)); // data8
            case 0x08 -> new Attribute(Kind.STRING, 0, in.terminated()); // string
            case 0x09, 0x18 -> block(in, in.uleb()); // block, exprloc
            case 0x0A -> block(in, in.u8()); // block1
            case 0x0B, 0x0C -> of(Kind.CONSTANT, in.u8()); // data1, flag
            case 0x0D -> of(Kind.CONSTANT, in.sleb()); // sdata
            case 0x0E -> of(Kind.STRING_OFFSET, in.unsigned(offsetSize)); // strp
            case 0x0F -> of(Kind.CONSTANT, in.uleb()); // udata
            case 0x10 -> of(Kind.REFERENCE, in.unsigned(version == 2 ? 4 : offsetSize)); // ref_addr
            case 0x11, 0x12, 0x13, 0x14 -> of(Kind.LOCAL_REFERENCE, in.unsigned(1 << (form - 0x11))); // ref1 to ref8
            case 0x15 -> of(Kind.LOCAL_REFERENCE, in.uleb()); // ref_udata
            case 0x17 -> of(Kind.SECTION_OFFSET, in.unsigned(offsetSize)); // sec_offset
            case 0x19 -> of(Kind.CONSTANT, 1); // flag_present
            case 0x1A, 0x1F02 -> of(Kind.STRING_INDEX, in.uleb()); // strx
            case 0x1B, 0x1F01 -> of(Kind.ADDRESS_INDEX, in.uleb()); // addrx
            case 0x1C -> of(Kind.ELSEWHERE, in.unsigned(4)); // ref_sup4
            case 0x1D, 0x1F20, 0x1F21 -> of(Kind.ELSEWHERE, in.unsigned(offsetSize)); // strp_sup, GNU's _alt forms
            case 0x1E -> block(in, 16); // data16
            case 0x1F -> of(Kind.LINE_STRING_OFFSET, in.unsigned(offsetSize)); // line_strp
            case 0x20, 0x24 -> of(Kind.ELSEWHERE, in.unsigned(8)); // ref_sig8, ref_sup8
            case 0x22, 0x23 -> of(Kind.LIST_INDEX, in.uleb()); // loclistx, rnglistx
            case 0x25, 0x26, 0x27, 0x28 -> of(Kind.STRING_INDEX, in.unsigned(form - 0x24)); // strx1 to strx4
            case 0x29, 0x2A, 0x2B, 0x2C -> of(Kind.ADDRESS_INDEX, in.unsigned(form - 0x28)); // addrx1 to addrx4
            default -> throw new DamagedException("form " + form);
        };
    }

    static Attribute of(Kind kind, long number) {
        return new Attribute(kind, number, null);
    }

    private static Attribute block(Cursor in, long length) throws DamagedException {
        return new Attribute(Kind.BLOCK, length, in.take(length));
    }

    /** A block or an inline string, from its start. */
    Cursor content() throws DamagedException {
        if (bytes == null) {
            throw new DamagedException("a number in place of a block");
        }
        return bytes.rest();
    }

    /** A string in any form that needs no unit. */
    String text(Sections sections) throws DamagedException {
        return switch (kind) {
            case STRING_OFFSET -> sections.at(".debug_str", number).string();
            case LINE_STRING_OFFSET -> sections.at(".debug_line_str", number).string();
            default -> content().string();
        };
    }
}
