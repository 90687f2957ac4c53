package hirtos.emu.console.explore;

import hirtos.emu.core.engine.Hold;
import java.util.List;

/**
 * A failure, shrunk.
 *
 * @param run the number of the run that met it
 * @param isLateness whether it needs only the time that its holds lose, wherever they lose it
 */
record Finding(int run, List<Hold> holds, Ending ending, List<Episode> episodes, boolean isLateness) {}
