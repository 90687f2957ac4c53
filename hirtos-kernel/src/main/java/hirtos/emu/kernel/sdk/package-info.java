/**
 * Builds firmware against the C SDK, which is this package's resources. All that depends on a processor or a board is
 * in those resources. Of the kernel it knows only the limits in {@code Layout}, and it knows no machine.
 */
package hirtos.emu.kernel.sdk;
