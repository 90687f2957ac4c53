package hirtos.emu.core.engine;

import hirtos.emu.core.x86.Allocation;
import hirtos.emu.core.x86.Label;

/** A place in machine code that is jumped to, and what it expects: how much fuel is unpaid, and where registers are. */
record NativeEntry(Label label, long unpaid, Allocation allocation) {}
