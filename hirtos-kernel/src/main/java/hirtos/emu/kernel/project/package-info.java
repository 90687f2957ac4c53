/** Writes a starter project from this package's resources. Depends on the SDK, and on the exception for bad input. */
package hirtos.emu.kernel.project;
