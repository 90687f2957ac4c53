package hirtos.emu.kernel.port;

import hirtos.emu.kernel.FaultKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Why code cannot go on, in the terms of its own source.
 *
 * @param kind null if no fault handler could help
 * @param thread the name of the thread to blame
 * @param address the instruction that the user should look at
 */
record Diagnosis(@Nullable FaultKind kind, @Nullable String thread, String cause, int address, List<String> details) {}
