/** What every part of the emulator shares. Nothing in or below this package knows an instruction set or a kernel. */
package hirtos.emu.core;
