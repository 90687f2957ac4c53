/** The ESP32-C3's peripherals. They know of the hart only as wires and callbacks. */
package hirtos.emu.riscv.esp32c3.device;
