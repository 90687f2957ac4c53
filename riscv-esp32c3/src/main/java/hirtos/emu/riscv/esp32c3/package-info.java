/** The board {@code esp32c3}: the chip's CPU, its memory map and its boot. It wires up the devices and the ROM. */
package hirtos.emu.riscv.esp32c3;
