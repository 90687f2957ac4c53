package hirtos.emu.riscv;

/** The fields of one instruction. Those that it lacks are zero, which for a register means x0. */
record Operands(int rd, int rs1, int rs2, int imm, int csr) {}
