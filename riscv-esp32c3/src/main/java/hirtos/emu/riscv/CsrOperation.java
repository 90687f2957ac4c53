package hirtos.emu.riscv;

/** What a Zicsr instruction does with its operand. */
public enum CsrOperation {
    WRITE,
    SET,
    CLEAR;

    int apply(int old, int operand) {
        return switch (this) {
            case WRITE -> operand;
            case SET -> old | operand;
            case CLEAR -> old & ~operand;
        };
    }
}
