package hirtos.emu.core.engine;

/**
 * A slow instruction. The first code to reach {@code address} on the core between the two times cannot start it until
 * the second. Interrupts are taken meanwhile as they would be before any instruction, and the other cores run on.
 *
 * @param address or {@link #ANYWHERE}, for whichever instruction comes first
 */
public record Hold(int core, int address, long from, long until) {
    /** No instruction is at an odd address. */
    public static final int ANYWHERE = -1;

    public long length() {
        return until - from;
    }

    public Hold endingAt(long time) {
        return new Hold(core, address, from, time);
    }
}
