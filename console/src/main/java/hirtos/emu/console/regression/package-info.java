/** Finds {@code .emu} scripts, runs them in parallel, and reports on them. */
package hirtos.emu.console.regression;
