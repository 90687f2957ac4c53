/** The board {@code rv32-virt}, which has the addresses of QEMU's {@code virt}, and its devices. */
package hirtos.emu.riscv.virt;
