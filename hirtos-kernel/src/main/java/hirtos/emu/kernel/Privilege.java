package hirtos.emu.kernel;

/** What running code may reach, beyond the code, the constants and its windows. */
public enum Privilege {
    /** Its own stack, and the global data that is open to threads. */
    NONE,
    /** Everything but the other stacks, which stay closed so that an overflow still faults. */
    PRIVILEGED_THREAD,
    /** Everything but the stacks below its own. */
    INTERRUPT_CONTEXT
}
