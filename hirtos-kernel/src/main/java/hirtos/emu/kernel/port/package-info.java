/**
 * Joins the kernel to a machine. This package holds what every processor shares: the tick's arithmetic and the
 * reports. Each processor has a package below it, which only {@code boot} and the separation kernel name.
 */
package hirtos.emu.kernel.port;
