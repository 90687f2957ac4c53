/**
 * Builds firmware against the C SDK, which is this package's resources. All that depends on a processor or a board is
 * in those resources. Depends on nothing of the kernel, and of the emulator only on its exception for bad input.
 */
package hirtos.emu.kernel.sdk;
