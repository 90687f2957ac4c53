package hirtos.emu.console.io;

/** The exit statuses that are not the guest's own. */
public final class ExitStatus {
    public static final int SUCCESS = 0;
    public static final int FAILURE = 1;
    public static final int BAD_INPUT = 2;

    /** {@code EX_SOFTWARE} of sysexits.h. */
    public static final int INTERNAL_ERROR = 70;

    public static final int OUT_OF_TIME = 124;
    public static final int GUEST_STUCK = 125;

    /** What a shell reports for SIGPIPE. */
    public static final int BROKEN_PIPE = 141;

    private ExitStatus() {}

    /** What a shell reports for a process that this signal ended. */
    public static int ofSignal(int number) {
        return 128 + number;
    }

    /** A process has eight bits to exit with. A failure such as 256 must not pass for success. */
    public static int ofGuest(int status) {
        int low = status & 0xFF;
        return low == 0 && status != 0 ? FAILURE : low;
    }
}
