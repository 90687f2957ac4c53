package hirtos.emu.core.debuginfo;

/** The attributes that we read (DWARF 5, table 7.5). */
final class At {
    static final int LOCATION = 0x02;
    static final int NAME = 0x03;
    static final int BYTE_SIZE = 0x0B;
    static final int BIT_OFFSET = 0x0C;
    static final int BIT_SIZE = 0x0D;
    static final int STMT_LIST = 0x10;
    static final int LOW_PC = 0x11;
    static final int HIGH_PC = 0x12;
    static final int COMP_DIR = 0x1B;
    static final int CONST_VALUE = 0x1C;
    static final int LOWER_BOUND = 0x22;
    static final int UPPER_BOUND = 0x2F;
    static final int ABSTRACT_ORIGIN = 0x31;
    static final int COUNT = 0x37;
    static final int MEMBER_LOCATION = 0x38;
    static final int DECL_FILE = 0x3A;
    static final int DECL_LINE = 0x3B;
    static final int DECLARATION = 0x3C;
    static final int ENCODING = 0x3E;
    static final int EXTERNAL = 0x3F;
    static final int FRAME_BASE = 0x40;
    static final int SPECIFICATION = 0x47;
    static final int TYPE = 0x49;
    static final int ENTRY_PC = 0x52;
    static final int RANGES = 0x55;
    static final int CALL_FILE = 0x58;
    static final int CALL_LINE = 0x59;
    static final int ENDIANITY = 0x65;
    static final int DATA_BIT_OFFSET = 0x6B;
    static final int LINKAGE_NAME = 0x6E;
    static final int STR_OFFSETS_BASE = 0x72;
    static final int ADDR_BASE = 0x73;
    static final int RNGLISTS_BASE = 0x74;
    static final int CALL_RETURN_PC = 0x7D;
    static final int CALL_VALUE = 0x7E;
    static final int CALL_ORIGIN = 0x7F;
    static final int CALL_PC = 0x81;
    static final int CALL_TAIL_CALL = 0x82;
    static final int LOCLISTS_BASE = 0x8C;
    static final int MIPS_LINKAGE_NAME = 0x2007;
    static final int GNU_CALL_SITE_VALUE = 0x2111;
    static final int GNU_TAIL_CALL = 0x2115;

    private At() {}
}
