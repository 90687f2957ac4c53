/** Measures whole processes, ours and QEMU's, and compares them. It starts the emulator only as a user would. */
package hirtos.emu.console.benchmark;
