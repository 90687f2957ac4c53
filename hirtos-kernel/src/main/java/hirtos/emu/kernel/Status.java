package hirtos.emu.kernel;

/** The values of {@code hirtos_status_t} that the kernel itself gives. A waker may give any other. */
final class Status {
    static final int OK = 0;
    static final int TIMED_OUT = 1;
    static final int CLOSED = 2;
    static final int CANNOT_BLOCK = 3;
    static final int NOT_OWNER = 4;

    private Status() {}
}
