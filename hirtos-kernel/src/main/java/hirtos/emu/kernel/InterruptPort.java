package hirtos.emu.kernel;

/**
 * The porting layer's view of one core's interrupt controller. Numbers and priorities are the same on every board, and
 * each port translates them. Larger priorities are more urgent.
 */
public interface InterruptPort {
    /** Numbers from 0 up to this are those that software triggers. Each core has its own. */
    int SOFTWARE_INTERRUPTS = 4;

    /** A device's number is this plus the board's own number for its line. */
    int FIRST_LINE = 0x100;

    int DISABLED = 0;
    int LOWEST_PRIORITY = 1;
    int HIGHEST_PRIORITY = 7;
    int TICK_PRIORITY = 8;

    static String nameOf(int interrupt) {
        return interrupt >= FIRST_LINE
                ? "interrupt line " + (interrupt - FIRST_LINE)
                : "software interrupt " + interrupt;
    }

    /** Whether the board has this line, and leaves it to applications. */
    boolean hasLine(int line);

    /** Whether all cores see the same device on this line. */
    boolean isShared(int line);

    /** Brings an interrupt to this core at a priority. While it is {@link #DISABLED} it stays pending. */
    void route(int interrupt, int priority);

    /** Makes a software interrupt pending on this core. */
    void raise(int interrupt);

    /** Holds back the interrupts at and below a priority. */
    void mask(int priority);

    /** Lets an interrupt that has been handled come again. */
    void finish(int interrupt);
}
