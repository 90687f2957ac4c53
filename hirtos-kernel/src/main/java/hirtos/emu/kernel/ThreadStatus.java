package hirtos.emu.kernel;

/**
 * A thread as a report shows it.
 *
 * @param thread such as {@code thread "logger"}
 * @param activity such as {@code waits for mutex 0, which thread "sensor" owns}
 * @param inCall whether the thread is stopped in a kernel call that it made
 */
public record ThreadStatus(int id, String thread, String activity, boolean inCall) {}
