/** The ESP32-C3's mask ROM, as Java functions at its addresses. They reach memory and devices as the hart would. */
package hirtos.emu.riscv.esp32c3.rom;
