/** The kernel's port to RV32IMC: contexts, the PMP, the trap ABI, and the drivers for each RISC-V board. */
package hirtos.emu.kernel.port.riscv;
