/** The separation kernel on the Cortex-R52, at EL2, and what joins it to a machine. */
package hirtos.emu.separation.port;
