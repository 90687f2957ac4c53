package hirtos.emu.kernel;

/**
 * A thread as a report shows it.
 *
 * @param name such as {@code logger}, or the handle if the thread was given no name
 * @param thread such as {@code thread "logger"}
 * @param activity such as {@code waits for mutex 0, which thread "sensor" owns}
 * @param inCall whether the thread is stopped in a kernel call that it made
 */
public record ThreadStatus(int id, String name, String thread, String activity, boolean inCall) {}
