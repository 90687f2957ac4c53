package hirtos.emu.kernel;

/** What a fault handler is told. The codes are those of {@code hirtos_fault_t}. */
public enum FaultKind {
    CONTRACT(0),
    MEMORY(1),
    STACK_OVERFLOW(2),
    INSTRUCTION(3);

    final int code;

    FaultKind(int code) {
        this.code = code;
    }
}
