package hirtos.emu.core.x86;

/** Sixteen bytes at a position of the {@link CodeSpace}. No number may follow it in an instruction. */
record Constant(int position) implements Operand {}
