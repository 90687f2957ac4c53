package hirtos.emu.core.x86;

/** The general registers. An instruction uses the low half of one unless its opcode is wide. */
public enum Register implements Operand {
    RAX(0),
    RCX(1),
    RDX(2),
    RBX(3),
    RSP(4),
    RBP(5),
    RSI(6),
    RDI(7),
    R8(8),
    R9(9),
    R10(10),
    R11(11),
    R12(12),
    R13(13),
    R14(14),
    R15(15);

    final int number;

    Register(int number) {
        this.number = number;
    }

    /** The memory at a distance from where this points. */
    public Address at(int displacement) {
        return new Address(this, null, 0, displacement);
    }

    public Address at(Register index, int displacement) {
        return new Address(this, index, 0, displacement);
    }
}
