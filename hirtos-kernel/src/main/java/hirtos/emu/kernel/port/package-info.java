/**
 * Joins the kernel to a machine. This package holds what every processor shares: the ELF note, the tick's arithmetic
 * and the reports. Each processor has a package below it, which only {@link hirtos.emu.kernel.port.Hirtos} names.
 */
package hirtos.emu.kernel.port;
