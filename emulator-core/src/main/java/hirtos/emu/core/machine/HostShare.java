package hirtos.emu.core.machine;

/**
 * How much of the host one program's semihosting reaches.
 *
 * @param folder relative to the folder that the user offered; empty for all of it
 */
public record HostShare(Input input, String folder) {
    static final HostShare ALL = new HostShare(Input.AWAITED, "");

    /** What a read of standard input finds. */
    public enum Input {
        /** Its end. */
        NONE,

        /** What has come so far. The hypervisor holds the call back until that is enough. */
        QUEUED,

        /** Whatever comes next. The whole machine waits for it. */
        AWAITED
    }
}
