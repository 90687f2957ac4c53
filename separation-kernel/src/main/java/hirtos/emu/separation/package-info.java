/** The separation kernel: partitions, their scheduler and their hypercalls. It reaches a processor only through {@link hirtos.emu.separation.Port}. */
package hirtos.emu.separation;
