/** The debugger, and its commands. */
package hirtos.emu.console.debug;
