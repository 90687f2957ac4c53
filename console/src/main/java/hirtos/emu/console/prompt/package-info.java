/** The prompt in a terminal. Only this package knows JLine, which is therefore loaded only for a terminal. */
package hirtos.emu.console.prompt;
