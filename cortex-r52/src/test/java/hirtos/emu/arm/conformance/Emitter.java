package hirtos.emu.arm.conformance;

import hirtos.emu.arm.cpu.Mode;
import hirtos.emu.arm.isa.Flags;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Writes the few instructions that hold a random program together, in either instruction set. */
final class Emitter {
    static final int EQ = 0;
    static final int NE = 1;
    static final int HS = 2;

    /** With its A32 and T32 opcodes. */
    enum Alu {
        AND(0, 0),
        EOR(1, 4),
        SUB(2, 13),
        ADD(4, 8),
        ORR(12, 2),
        BIC(14, 1);

        private final int arm;
        private final int thumb;

        Alu(int arm, int thumb) {
            this.arm = arm;
            this.thumb = thumb;
        }
    }

    private final int origin;
    private final ByteBuffer bytes;
    private boolean thumb;
    private int condition = Flags.ALWAYS;

    Emitter(int origin, int size) {
        this.origin = origin;
        this.bytes = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
    }

    byte[] bytes() {
        return bytes.array();
    }

    boolean isThumb() {
        return thumb;
    }

    /** With bit 0 set in T32, like every address of code here. */
    int pc() {
        return origin + bytes.position() + (thumb ? 1 : 0);
    }

    Emitter at(int pc) {
        thumb = (pc & 1) != 0;
        bytes.position((pc & ~1) - origin);
        return this;
    }

    /** An instruction of the current set. */
    Emitter put(int word) {
        if (!thumb) {
            bytes.putInt(condition == Flags.ALWAYS ? word : (word & 0x0FFF_FFFF) | condition << 28);
        } else if (word >>> 16 == 0) {
            bytes.putShort((short) word);
        } else {
            bytes.putInt(Integer.rotateLeft(word, 16));
        }
        condition = Flags.ALWAYS;
        return this;
    }

    Emitter either(int a32, int t32) {
        return put(thumb ? t32 : a32);
    }

    /** Makes the next instruction conditional. */
    Emitter when(int next) {
        if (thumb) {
            return put(0xBF08 | next << 4);
        }
        condition = next;
        return this;
    }

    Emitter constant(int rd, int value) {
        return half(0, rd, value & 0xFFFF).half(1, rd, value >>> 16);
    }

    private Emitter half(int top, int rd, int value) {
        return either(
                0xE300_0000 | top << 22 | (value >> 12) << 16 | rd << 12 | (value & 0xFFF),
                0xF240_0000
                        | top << 23
                        | (value >> 11 & 1) << 26
                        | (value >> 12) << 16
                        | (value >> 8 & 7) << 12
                        | rd << 8
                        | (value & 0xFF));
    }

    /** The immediate is below 256. */
    Emitter immediate(Alu alu, int rd, int rn, int value) {
        return alu(alu, false, rd, rn, 0xE200_0000 | value, 0xF000_0000 | value);
    }

    Emitter settingFlags(Alu alu, int rd, int rn, int value) {
        return alu(alu, true, rd, rn, 0xE200_0000 | value, 0xF000_0000 | value);
    }

    /** The last operand is {@code rm} rotated right. */
    Emitter register(Alu alu, int rd, int rn, int rm, int rotation) {
        int type = rotation == 0 ? 0 : 3;
        return alu(
                alu,
                false,
                rd,
                rn,
                0xE000_0000 | rotation << 7 | type << 5 | rm,
                0xEA00_0000 | (rotation >> 2) << 12 | (rotation & 3) << 6 | type << 4 | rm);
    }

    private Emitter alu(Alu alu, boolean setsFlags, int rd, int rn, int a32, int t32) {
        int common = (setsFlags ? 1 << 20 : 0) | rn << 16;
        return either(a32 | common | alu.arm << 21 | rd << 12, t32 | common | alu.thumb << 21 | rd << 8);
    }

    Emitter store(int rt, int rn, int offset) {
        int fields = rn << 16 | rt << 12 | offset;
        return either(0xE580_0000 | fields, 0xF8C0_0000 | fields);
    }

    Emitter storeByte(int rt, int rn) {
        return either(0xE5C0_0000 | rn << 16 | rt << 12, 0xF880_0000 | rn << 16 | rt << 12);
    }

    /** MRC, of a {@link #systemRegister}. */
    Emitter read(int rt, int register) {
        return put(0xEE10_0F10 | register | rt << 12);
    }

    Emitter write(int register, int rt) {
        return put(0xEE00_0F10 | register | rt << 12);
    }

    static int systemRegister(int opc1, int crn, int crm, int opc2) {
        return opc1 << 21 | crn << 16 | opc2 << 5 | crm;
    }

    Emitter changeMode(Mode mode) {
        return either(0xF102_0000 | mode.bits, 0xF3AF_8100 | mode.bits);
    }

    /** Always four bytes. */
    Emitter branch(int when, int target) {
        if (!thumb) {
            return when(when).put(0xEA00_0000 | ((target - pc() - 8) >> 2 & 0xFF_FFFF));
        }
        int halfwords = (target - pc() - 4) >> 1;
        return when == Flags.ALWAYS
                ? put(far(0xF000_B800, halfwords))
                : put(0xF000_8000
                        | (halfwords < 0 ? 0x0400_2800 : 0)
                        | when << 22
                        | (halfwords >> 11 & 0x3F) << 16
                        | (halfwords & 0x7FF));
    }

    Emitter call(int target) {
        boolean exchanges = ((target ^ pc()) & 1) != 0;
        if (!thumb) {
            return put((exchanges ? 0xFA00_0000 : 0xEB00_0000) | ((target - pc() - 8) >> 2 & 0xFF_FFFF));
        }
        return put(
                exchanges
                        ? far(0xF000_E800, (target - ((pc() + 4) & ~3)) >> 1)
                        : far(0xF000_F800, (target - pc() - 4) >> 1));
    }

    /** Within 4 MiB, where J1 and J2 are both set. */
    private static int far(int opcode, int halfwords) {
        return opcode | (halfwords >> 11 & 0x7FF) << 16 | (halfwords & 0x7FF);
    }

    /** Branches over what {@code skipped} writes. */
    Emitter skip(int when, Runnable skipped) {
        int start = pc();
        at(start + 4);
        skipped.run();
        int end = pc();
        return at(start).branch(when, end).at(end);
    }
}
