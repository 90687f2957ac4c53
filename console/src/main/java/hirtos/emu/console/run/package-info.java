/** Runs a loaded machine against a terminal, judges how it ended, and reports. It knows no board and no kernel. */
package hirtos.emu.console.run;
