package hirtos.emu.riscv;

/** What one Zicsr instruction asks of a CSR. */
public record CsrAccess(CsrOperation operation, int operand, boolean writes) {
    /** The value that the CSR is to have, before its own rules. */
    public int applyTo(int old) {
        return writes ? operation.apply(old, operand) : old;
    }
}
