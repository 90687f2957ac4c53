package hirtos.emu.core.state;

/**
 * What a kernel's thread is spending its time on.
 *
 * @param priority with any boost
 * @param reason the kernel object that it waits for, or else a phrase such as {@code is suspended}
 */
public record ThreadNote(int id, String name, Phase phase, int priority, Object reason) {
    public String describe() {
        return reason instanceof String phrase ? phrase : "waits for " + reason;
    }

    /** The phases that every kernel's threads have. */
    public enum Phase {
        RUNNING,
        READY,
        /** It has work to do, and another thread holds what it needs. */
        CONTENDING,
        /** It has no work to do. */
        WAITING,
        /** It is the idle thread, and is not running. */
        SPARE,
        ENDED
    }
}
