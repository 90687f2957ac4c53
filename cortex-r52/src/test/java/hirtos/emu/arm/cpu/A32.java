package hirtos.emu.arm.cpu;

import java.util.Arrays;

/** A few encodings, from the architecture manual. */
final class A32 {
    static final int NOP = 0xE320_F000;
    static final int WFE = 0xE320_F002;
    static final int WFI = 0xE320_F003;
    static final int SEV = 0xE320_F004;
    static final int SEVL = 0xE320_F005;
    static final int UDF = 0xE7F0_00F0;
    static final int BKPT = 0xE120_0070;
    static final int ERET = 0xE160_006E;
    static final int CLREX = 0xF57F_F01F;
    static final int MOVS_PC_LR = 0xE1B0_F00E;
    static final int BRANCH_TO_SELF = 0xEAFF_FFFE;
    static final int SVC = 0xEF00_0000;
    static final int HVC = 0xE140_0070;
    static final int CPS = 0xF102_0000;
    static final int BX_R1 = 0xE12F_FF11;
    static final int LDR_R0_R1 = 0xE591_0000;
    static final int STR_R0_R1 = 0xE581_0000;
    static final int LDREX_R0_R1 = 0xE191_0F9F;
    static final int STREX_R2_R0_R1 = 0xE181_2F90;
    static final int MRS_R0_CPSR = 0xE10F_0000;
    static final int MSR_CPSR_R0 = 0xE12F_F000;
    static final int VMOV_S0_R0 = 0xEE00_0A10;

    private A32() {}

    /** Reads into R0 the CP15 register written as {@code "opc1 CRn CRm opc2"}, or into R0 and R1 {@code "opc1 CRm"}. */
    static int read(String register) {
        return write(register) | 1 << 20;
    }

    static int write(String register) {
        int[] f = Arrays.stream(register.split(" ", -1))
                .mapToInt(Integer::parseInt)
                .toArray();
        return f.length == 2
                ? 0xEC41_0F00 | f[0] << 4 | f[1]
                : 0xEE00_0F10 | f[0] << 21 | f[1] << 16 | f[2] | f[3] << 5;
    }

    /** A branch by this many instructions, from its own address. */
    static int branch(int condition, int instructions) {
        return condition << 28 | 0x0A00_0000 | ((instructions - 2) & 0xFF_FFFF);
    }
}
