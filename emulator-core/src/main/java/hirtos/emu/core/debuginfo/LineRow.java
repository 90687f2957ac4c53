package hirtos.emu.core.debuginfo;

import hirtos.emu.core.memory.Range;

/**
 * Code that came from one line. It is empty if the line left no instruction of its own at that address.
 *
 * @param statement whether a statement begins there, which makes it a place for a breakpoint or the end of a step
 */
public record LineRow(Range code, SourceLine line, boolean statement) {}
