/** Firmware files: ELF, Intel HEX and raw, with their symbols and lines. It knows memory only as somewhere to load. */
package hirtos.emu.core.image;
