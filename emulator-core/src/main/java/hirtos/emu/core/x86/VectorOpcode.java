package hirtos.emu.core.x86;

import static hirtos.emu.core.x86.Opcode.P66;
import static hirtos.emu.core.x86.Opcode.PF2;
import static hirtos.emu.core.x86.Opcode.PF3;
import static hirtos.emu.core.x86.Opcode.VEX;
import static hirtos.emu.core.x86.Opcode.X0F;
import static hirtos.emu.core.x86.Opcode.X0F38;
import static hirtos.emu.core.x86.Opcode.X0F3A;

/** The {@link Opcode}s of AVX2 and FMA, by the manual's names without their V. */
final class VectorOpcode {
    private static final int PLAIN = VEX + X0F;
    private static final int PACKED = VEX + P66 + X0F;
    private static final int PACKED_38 = VEX + P66 + X0F38;
    private static final int PACKED_3A = VEX + P66 + X0F3A;

    static final int MOVD = PACKED + 0x6E;
    static final int MOVD_STORE = PACKED + 0x7E;
    static final int MOVQ = PLAIN + PF3 + 0x7E;
    static final int MOVQ_STORE = PACKED + 0xD6;
    static final int MOVHPS = PLAIN + 0x16;
    static final int MOVHPS_STORE = PLAIN + 0x17;
    static final int MOVUPS = PLAIN + 0x10;
    static final int MOVUPS_STORE = PLAIN + 0x11;
    static final int MOVMSKPS = PLAIN + 0x50;
    static final int PAND = PACKED + 0xDB;
    static final int POR = PACKED + 0xEB;
    static final int PXOR = PACKED + 0xEF;
    static final int PTEST = PACKED_38 + 0x17;
    static final int PSHUFB = PACKED_38;
    static final int PMULLW = PACKED + 0xD5;
    static final int PMULLD = PACKED_38 + 0x40;
    static final int PMULDQ = PACKED_38 + 0x28;
    static final int PMULUDQ = PACKED + 0xF4;
    static final int PMINSD = PACKED_38 + 0x39;
    static final int PMAXSD = PACKED_38 + 0x3D;
    static final int PCMPEQD = PACKED + 0x76;
    static final int PCMPGTD = PACKED + 0x66;
    static final int PCMPGTQ = PACKED_38 + 0x37;
    static final int PSRLV = PACKED_38 + 0x45;
    static final int PSRAVD = PACKED_38 + 0x46;
    static final int PSLLV = PACKED_38 + 0x47;
    static final int LDMXCSR = PLAIN + 0xAE + Opcode.digit(2);
    static final int STMXCSR = PLAIN + 0xAE + Opcode.digit(3);

    /** A prefix says whether these work on four singles, on one, or on one double. */
    static final int FOUR_SINGLES = 0;

    static final int ONE_SINGLE = PF3;
    static final int ONE_DOUBLE = PF2;
    static final int SQRT = PLAIN + 0x51;
    static final int ADD = PLAIN + 0x58;
    static final int MUL = PLAIN + 0x59;
    static final int CVT = PLAIN + 0x5A;
    static final int SUB = PLAIN + 0x5C;
    static final int MIN = PLAIN + 0x5D;
    static final int DIV = PLAIN + 0x5E;
    static final int MAX = PLAIN + 0x5F;
    static final int CMP = PLAIN + 0xC2;
    static final int CVTSI2 = PLAIN + 0x2A;
    static final int CVTT2SI = PLAIN + 0x2C;

    static final int CVTDQ2PS = PLAIN + 0x5B;
    static final int CVTTPS2DQ = PLAIN + PF3 + 0x5B;
    static final int FMADD231PS = PACKED_38 + 0xB8;
    static final int FMADD231SS = PACKED_38 + 0xB9;
    static final int ROUNDPS = PACKED_3A + 0x08;
    static final int ROUNDPD = PACKED_3A + 0x09;

    private VectorOpcode() {}

    static int padd(int bits) {
        return PACKED + (bits == 64 ? 0xD4 : 0xFC + (bits >> 4));
    }

    static int psub(int bits) {
        return PACKED + 0xF8 + Integer.numberOfTrailingZeros(bits >> 3);
    }

    /** PMOVSX or PMOVZX. */
    static int extend(int from, int to, boolean signed) {
        int first = from == 8 ? 0 : from == 16 ? 3 : 5;
        return PACKED_38 + (signed ? 0x20 : 0x30) + first + Integer.numberOfTrailingZeros(to / from) - 1;
    }
}
