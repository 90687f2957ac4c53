/**
 * Searches for a schedule under which firmware fails. A schedule is a short list of holds. {@link
 * hirtos.emu.console.explore.Recorder} watches a run for what threads, handlers and cores share, {@link
 * hirtos.emu.console.explore.Strategy} aims holds at that, {@link hirtos.emu.console.explore.Inquest} shrinks a failure
 * and tells a race from mere lateness, and {@link hirtos.emu.console.explore.Story} puts it in words. It knows no
 * processor, and depends on loading and running but not on the shell.
 */
package hirtos.emu.console.explore;
