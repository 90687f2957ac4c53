/** Reads a partition manifest and checks it whole. It knows a board only as a {@link hirtos.emu.separation.manifest.Platform}. */
package hirtos.emu.separation.manifest;
