package hirtos.emu.core.x86;

/**
 * Opcodes, as the sums of what the manual's tables list for them: a prefix, an escape, a last byte and, for a group, the
 * digit that stands in the register field. A name that ends in STORE writes to its r/m operand.
 */
public final class Opcode {
    static final int MAP_SHIFT = 8;
    static final int PREFIX_SHIFT = 10;
    static final int DIGIT_SHIFT = 12;

    static final int X0F = 1 << MAP_SHIFT;
    static final int X0F38 = 2 << MAP_SHIFT;
    static final int X0F3A = 3 << MAP_SHIFT;
    static final int P66 = 1 << PREFIX_SHIFT;
    static final int PF3 = 2 << PREFIX_SHIFT;
    static final int PF2 = 3 << PREFIX_SHIFT;
    static final int VEX = 1 << 16;

    /** REX.W or VEX.W. */
    public static final int WIDE = 1 << 17;

    /** It names the low byte of a register, which for some takes a REX prefix. */
    static final int BYTE = 1 << 18;

    public static final int ADD = 0x03;
    public static final int OR = 0x0B;
    public static final int AND = 0x23;
    public static final int SUB = 0x2B;
    public static final int XOR = 0x33;
    public static final int CMP = 0x3B;
    public static final int LEA = 0x8D;
    public static final int MOV = 0x8B;
    public static final int MOV_STORE = 0x89;
    public static final int MOV_STORE_HALF = P66 + 0x89;
    public static final int MOV_STORE_BYTE = BYTE + 0x88;
    public static final int MOVZX_BYTE = BYTE + X0F + 0xB6;
    public static final int MOVZX_HALF = X0F + 0xB7;
    public static final int MOVSX_BYTE = BYTE + X0F + 0xBE;
    public static final int MOVSX_HALF = X0F + 0xBF;
    public static final int CMP_BYTE_IMMEDIATE = 0x80 + digit(7);
    public static final int SHL = 0xC1 + digit(4);
    public static final int SHR = 0xC1 + digit(5);
    static final int SAR = 0xC1 + digit(7);
    static final int MOVSXD = WIDE + 0x63;
    static final int MOV_IMMEDIATE = 0xC7;
    static final int IMUL = X0F + 0xAF;
    static final int IMUL_IMMEDIATE = 0x69;
    static final int TEST_IMMEDIATE = 0xF7;
    static final int DIV = 0xF7 + digit(6);
    static final int IDIV = 0xF7 + digit(7);
    static final int CALL = 0xFF + digit(2);
    static final int JMP = 0xFF + digit(4);
    static final int CMOV = X0F + 0x40;
    static final int SET = BYTE + X0F + 0x90;
    static final int LZCNT = PF3 + X0F + 0xBD;
    static final int SHLX = VEX + P66 + X0F38 + 0xF7;
    static final int SHRX = VEX + PF2 + X0F38 + 0xF7;
    static final int SARX = VEX + PF3 + X0F38 + 0xF7;
    static final int RORX = VEX + PF2 + X0F3A + 0xF0;

    /** These have a register's number in their last byte. */
    static final int PUSH = 0x50;

    static final int POP = 0x58;
    static final int MOV_NUMBER = 0xB8;
    static final int BSWAP = X0F + 0xC8;

    /** These have no operand. */
    public static final int RET = 0xC3;

    static final int CDQ = 0x99;
    static final int SYSCALL = X0F + 0x05;
    static final int CPUID = X0F + 0xA2;

    private Opcode() {}

    static int digit(int digit) {
        return digit << DIGIT_SHIFT;
    }
}
