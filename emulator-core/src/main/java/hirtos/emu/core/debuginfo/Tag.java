package hirtos.emu.core.debuginfo;

/** The kinds of entry that we read (DWARF 5, table 7.3). */
final class Tag {
    static final int ARRAY = 0x01;
    static final int CLASS = 0x02;
    static final int ENUMERATION = 0x04;
    static final int PARAMETER = 0x05;
    static final int BLOCK = 0x0B;
    static final int MEMBER = 0x0D;
    static final int POINTER = 0x0F;
    static final int REFERENCE = 0x10;
    static final int STRUCTURE = 0x13;
    static final int SUBROUTINE_TYPE = 0x15;
    static final int TYPEDEF = 0x16;
    static final int UNION = 0x17;
    static final int UNSPECIFIED_PARAMETERS = 0x18;
    static final int INHERITANCE = 0x1C;
    static final int INLINED = 0x1D;
    static final int SUBRANGE = 0x21;
    static final int BASE = 0x24;
    static final int CONST = 0x26;
    static final int ENUMERATOR = 0x28;
    static final int SUBPROGRAM = 0x2E;
    static final int VARIABLE = 0x34;
    static final int VOLATILE = 0x35;
    static final int RESTRICT = 0x37;
    static final int NAMESPACE = 0x39;
    static final int RVALUE_REFERENCE = 0x42;
    static final int ATOMIC = 0x47;
    static final int CALL_SITE = 0x48;
    static final int GNU_CALL_SITE = 0x4109;

    private Tag() {}
}
