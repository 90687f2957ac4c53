package hirtos.emu.riscv;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntSupplier;

/** Just enough of an assembler for tests, written from the manual's formats and not from the table under test. */
public final class Asm {
    public static final int ECALL = 0x0000_0073;
    public static final int EBREAK = 0x0010_0073;
    public static final int MRET = 0x3020_0073;
    public static final int WFI = 0x1050_0073;
    public static final int NOP = 0x0000_0013;

    public static final int EQ = 0;
    public static final int NE = 1;
    public static final int LT = 4;

    private final int origin;
    private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
    private final Map<String, Integer> labels = new HashMap<>();
    private final Map<Integer, IntSupplier> fixups = new HashMap<>();

    public Asm(int origin) {
        this.origin = origin;
    }

    public int here() {
        return origin + bytes.position();
    }

    public int addressOf(String label) {
        return Objects.requireNonNull(labels.get(label), label);
    }

    public Asm label(String name) {
        labels.put(name, here());
        return this;
    }

    /** An instruction of either length. */
    public Asm raw(int word) {
        if ((word & 3) == 3) {
            bytes.putInt(word);
        } else {
            bytes.putShort((short) word);
        }
        return this;
    }

    public Asm align() {
        return here() % 4 == 0 ? this : raw(0x0001);
    }

    public static int typeI(int opcode, int funct3, int rd, int rs1, int imm) {
        return imm << 20 | rs1 << 15 | funct3 << 12 | rd << 7 | opcode;
    }

    public Asm op(int funct7, int funct3, int rd, int rs1, int rs2) {
        return raw(typeI(0x33, funct3, rd, rs1, funct7 << 5 | rs2));
    }

    public Asm add(int rd, int rs1, int rs2) {
        return op(0, 0, rd, rs1, rs2);
    }

    public Asm addi(int rd, int rs1, int imm) {
        return raw(typeI(0x13, 0, rd, rs1, imm));
    }

    public Asm andi(int rd, int rs1, int imm) {
        return raw(typeI(0x13, 7, rd, rs1, imm));
    }

    public Asm slli(int rd, int rs1, int count) {
        return raw(typeI(0x13, 1, rd, rs1, count));
    }

    public Asm li(int rd, int value) {
        return li(rd, () -> value);
    }

    public Asm la(int rd, String label) {
        return li(rd, () -> addressOf(label));
    }

    private Asm li(int rd, IntSupplier value) {
        later(() -> (value.getAsInt() + 0x800) & 0xFFFF_F000 | rd << 7 | 0x37);
        return later(() -> typeI(0x13, 0, rd, rd, value.getAsInt()));
    }

    public Asm load(int funct3, int rd, int base, int offset) {
        return raw(typeI(0x03, funct3, rd, base, offset));
    }

    public Asm lw(int rd, int base, int offset) {
        return load(2, rd, base, offset);
    }

    public Asm store(int funct3, int value, int base, int offset) {
        return raw(typeI(0x23, funct3, offset & 31, base, offset & ~31 | value));
    }

    public Asm sw(int value, int base, int offset) {
        return store(2, value, base, offset);
    }

    public Asm csrr(int rd, int csr) {
        return raw(typeI(0x73, 2, rd, 0, csr));
    }

    public Asm csrw(int csr, int rs1) {
        return raw(typeI(0x73, 1, 0, rs1, csr));
    }

    /** Sets a CSR, through x31. */
    public Asm csr(int csr, int value) {
        return li(31, value).csrw(csr, 31);
    }

    /** Stores a word, through x30 and x31. */
    public Asm poke(int address, int value) {
        return li(30, address).li(31, value).sw(31, 30, 0);
    }

    public Asm jalr(int rd, int rs1) {
        return raw(typeI(0x67, 0, rd, rs1, 0));
    }

    public Asm branch(int funct3, int rs1, int rs2, String label) {
        int from = here();
        return later(() -> {
            int d = addressOf(label) - from;
            int high = (d >> 12 & 1) << 11 | (d >> 5 & 0x3F) << 5;
            return typeI(0x63, funct3, (d & 0x1E) | (d >> 11 & 1), rs1, high | rs2);
        });
    }

    public Asm jal(int rd, String label) {
        int from = here();
        return later(() -> {
            int d = addressOf(label) - from;
            return (d >> 20 & 1) << 31 | (d >> 1 & 0x3FF) << 21 | (d >> 11 & 1) << 20 | (d & 0xFF000) | rd << 7 | 0x6F;
        });
    }

    private Asm later(IntSupplier word) {
        fixups.put(bytes.position(), word);
        bytes.putInt(0);
        return this;
    }

    public byte[] bytes() {
        fixups.forEach((at, word) -> bytes.putInt(at, word.getAsInt()));
        return Arrays.copyOf(bytes.array(), bytes.position());
    }
}
