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
    EXTERNAL_INTERRUPT(Integer.MIN_VALUE | 11),
    /** An input of the CLIC, or a line of the ESP32-C3's controller. The trap's value is its number. */
    CONTROLLER_INTERRUPT(Integer.MIN_VALUE);

    /** As in {@code mcause}. */
    public final int code;

    Cause(int code) {
        this.code = code;
    }

    /** The code of a trap with this value. */
    int codeWith(int value) {
        return this == CONTROLLER_INTERRUPT ? code | value : code;
    }

    /** Without the bit that marks an interrupt. It is also a standard interrupt's input of the CLIC. */
    public int number() {
        return code & Integer.MAX_VALUE;
    }

    public boolean isInterrupt() {
        return code < 0;
    }

    /** An interrupt's bit in {@code mie} and {@code mip}. */
    public int bit() {
        return 1 << (code & 31);
    }
}
