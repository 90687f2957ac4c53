/** Writes a starter project from this package's resources. It depends on the SDK, and knows no kernel or machine. */
package hirtos.emu.kernel.project;
