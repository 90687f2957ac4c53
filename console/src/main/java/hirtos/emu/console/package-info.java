/** The process: its entry point, its streams and its signals. Nothing depends on this package. */
package hirtos.emu.console;
