package hirtos.emu.core.x86;

/** What the r/m field of an instruction names. */
public sealed interface Operand permits Register, Vector, Address, Constant {}
