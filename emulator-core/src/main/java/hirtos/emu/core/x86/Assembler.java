package hirtos.emu.core.x86;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Encodes x86-64 instructions, as chapter 2 of volume 2 of Intel's manual describes. Every jump has a long distance. */
public final class Assembler {
    /** Code that seldom runs. It is written after the rest, so that it is out of the way. */
    public interface Aside {
        void write(Assembler out);
    }

    private static final int[] PREFIXES = {0, 0x66, 0xF3, 0xF2};

    private final int origin;
    private final List<Aside> asides = new ArrayList<>();
    private byte[] bytes = new byte[256];
    private int length;

    /** {@code origin} is the position that the first byte will have. */
    public Assembler(int origin) {
        this.origin = origin;
    }

    public int position() {
        return origin + length;
    }

    int origin() {
        return origin;
    }

    public void aside(Aside code) {
        asides.add(code);
    }

    byte[] finish() {
        for (int i = 0; i < asides.size(); i++) {
            asides.get(i).write(this);
        }
        asides.clear();
        return Arrays.copyOf(bytes, length);
    }

    public void op(int opcode, Register register, Operand operand) {
        encode(opcode, register.number, 0, operand);
    }

    /** One of a group, with a digit in place of a register. */
    public void op(int opcode, Operand operand) {
        encode(opcode, (opcode >> Opcode.DIGIT_SHIFT) & 7, 0, operand);
    }

    /** {@code second} is the operand that the VEX prefix names. */
    void op(int opcode, Operand register, Operand second, Operand operand) {
        encode(opcode, numberOf(register), numberOf(second), operand);
    }

    void op(int opcode, Vector register, Operand operand) {
        encode(opcode, register.number(), 0, operand);
    }

    /** An instruction with no operand. */
    public void op(int opcode) {
        prefixes(opcode, 0, 0);
        int8(opcode);
    }

    /** An instruction that has its register in its last byte. */
    void opOn(int opcode, Register register) {
        prefixes(opcode, register.number >> 3, 0);
        int8(opcode + (register.number & 7));
    }

    /** {@link Opcode#ADD} or another of its group, with a number. */
    public void arithmetic(int opcode, Operand target, int value) {
        boolean small = value == (byte) value;
        encode((opcode & Opcode.WIDE) + (small ? 0x83 : 0x81), (opcode >> 3) & 7, 0, target);
        if (small) {
            int8(value);
        } else {
            int32(value);
        }
    }

    public void shift(int opcode, Operand target, int count) {
        op(opcode, target);
        int8(count);
    }

    /** Leaves the flags as they are. */
    public void move(Operand target, int value) {
        if (target instanceof Register register) {
            opOn(Opcode.MOV_NUMBER, register);
        } else {
            op(Opcode.MOV_IMMEDIATE, target);
        }
        int32(value);
    }

    public void moveWide(Register target, long value) {
        opOn(Opcode.WIDE + Opcode.MOV_NUMBER, target);
        int32((int) value);
        int32((int) (value >> 32));
    }

    public void move(Register target, Operand source) {
        if (!target.equals(source)) {
            op(Opcode.MOV, target, source);
        }
    }

    void store(Operand target, Register source) {
        if (!source.equals(target)) {
            op(Opcode.MOV_STORE, source, target);
        }
    }

    void test(Operand value, int mask) {
        op(Opcode.TEST_IMMEDIATE, value);
        int32(mask);
    }

    public void jump(Label target) {
        int8(0xE9);
        distance(target);
    }

    public void jumpIf(Condition condition, Label target) {
        op(Opcode.X0F + 0x80 + condition.number);
        distance(target);
    }

    public void call(Label target) {
        int8(0xE8);
        distance(target);
    }

    /** Writes how far it is from the end of these four bytes to a label. */
    void distance(Label target) {
        if (target.position != Label.UNKNOWN) {
            int32(target.position - position() - 4);
        } else {
            int32(target.latestUse);
            target.latestUse = length - 4;
        }
    }

    public void place(Label label) {
        label.position = position();
        int end = length;
        for (int use = label.latestUse; use != Label.UNKNOWN; ) {
            length = use;
            use = (bytes[use] & 0xFF)
                    | ((bytes[use + 1] & 0xFF) << 8)
                    | ((bytes[use + 2] & 0xFF) << 16)
                    | (bytes[use + 3] << 24);
            int32(end - length - 4);
        }
        length = end;
    }

    public void int8(int value) {
        if (length == bytes.length) {
            bytes = Arrays.copyOf(bytes, 4 * length);
        }
        bytes[length++] = (byte) value;
    }

    void int32(int value) {
        if (length + 4 > bytes.length) {
            bytes = Arrays.copyOf(bytes, 4 * bytes.length);
        }
        bytes[length] = (byte) value;
        bytes[length + 1] = (byte) (value >> 8);
        bytes[length + 2] = (byte) (value >> 16);
        bytes[length + 3] = (byte) (value >> 24);
        length += 4;
    }

    private void encode(int opcode, int register, int second, Operand operand) {
        int extensions = (register >> 3) << 2;
        if (operand instanceof Address address) {
            Register index = address.index();
            prefixes(
                    opcode,
                    extensions | (index == null ? 0 : (index.number >> 3) << 1) | (address.base().number >> 3),
                    second);
            int8(opcode);
            address((register & 7) << 3, address);
        } else if (operand instanceof Constant constant) {
            prefixes(opcode, extensions, second);
            int8(opcode);
            int8(((register & 7) << 3) | 5);
            int32(constant.position() - position() - 4);
        } else {
            int number = numberOf(operand);
            prefixes(opcode, extensions | (number >> 3), second);
            int8(opcode);
            int8(0xC0 | ((register & 7) << 3) | (number & 7));
        }
    }

    /** {@code extensions} holds the bits R, X and B. */
    private void prefixes(int opcode, int extensions, int second) {
        int map = (opcode >> Opcode.MAP_SHIFT) & 3;
        int prefix = (opcode >> Opcode.PREFIX_SHIFT) & 3;
        boolean wide = (opcode & Opcode.WIDE) != 0;
        if ((opcode & Opcode.VEX) != 0) {
            int8(0xC4);
            int8((~extensions << 5) | map);
            int8((wide ? 0x80 : 0) | ((~second & 15) << 3) | prefix);
            return;
        }
        if (prefix != 0) {
            int8(PREFIXES[prefix]);
        }
        if (wide || extensions != 0 || (opcode & Opcode.BYTE) != 0) {
            int8((wide ? 0x48 : 0x40) | extensions);
        }
        if (map != 0) {
            int8(0x0F);
        }
    }

    private void address(int register, Address address) {
        int base = address.base().number & 7;
        int displacement = address.displacement();
        int mode = displacement == 0 && base != 5 ? 0 : displacement == (byte) displacement ? 0x40 : 0x80;
        Register index = address.index();
        if (index == null && base != 4) {
            int8(mode | register | base);
        } else {
            int8(mode | register | 4);
            int8((address.shift() << 6) | ((index == null ? 4 : index.number & 7) << 3) | base);
        }
        if (mode == 0x40) {
            int8(displacement);
        } else if (mode == 0x80) {
            int32(displacement);
        }
    }

    private static int numberOf(Operand register) {
        return register instanceof Vector vector ? vector.number() : ((Register) register).number;
    }
}
