package hirtos.emu.kernel.port;

/** One core's drivers for its board's timer, first UART and LED. They work through the devices' registers. */
public interface Peripherals {
    /** How fast {@link #counter} counts. */
    long hertz();

    /** The free-running counter. */
    long counter();

    /** Has the timer interrupt from when the counter reaches {@code count}, and not before. */
    void setAlarm(long count);

    void cancelAlarm();

    /** Sends a byte if the UART has room, and says whether it had. */
    boolean put(byte value);

    /** The next byte that the UART has received, or -1; or {@code Port.CONSOLE_ENDED} if there is no UART. */
    int get();

    /** Gives false if the board has no LED. */
    boolean setLed(boolean on);
}
