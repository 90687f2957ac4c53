package hirtos.emu.riscv;

/** Why a hart traps. With the C extension and misaligned accesses allowed, no address is ever misaligned. */
public enum Cause {
    FETCH_FAULT(1),
    ILLEGAL_INSTRUCTION(2),
    BREAKPOINT(3),
    LOAD_FAULT(5),
    STORE_FAULT(7),
    USER_ECALL(8),
    MACHINE_ECALL(11),
    SOFTWARE_INTERRUPT(Integer.MIN_VALUE | 3),
    TIMER_INTERRUPT(Integer.MIN_VALUE | 7),
    EXTERNAL_INTERRUPT(Integer.MIN_VALUE | 11);

    /** As in {@code mcause}. */
    public final int code;

    Cause(int code) {
        this.code = code;
    }

    public boolean isInterrupt() {
        return code < 0;
    }

    /** An interrupt's bit in {@code mie} and {@code mip}. */
    public int bit() {
        return 1 << (code & 31);
    }
}
