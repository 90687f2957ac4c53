/**
 * Measures whole processes, ours and QEMU's, and compares them. It starts the emulator as a user would, except to count
 * the cycles of a {@link hirtos.emu.console.benchmark.TimedLoop}.
 */
package hirtos.emu.console.benchmark;
