package hirtos.emu.core.engine;

import java.util.List;

/**
 * What goes into a region. It is fixed when made, so another thread can translate it while the guest runs on.
 *
 * @param nodes its instructions, each after all that lead to it except round a loop
 */
record Plan(Outline outline, List<Node> nodes) {}
