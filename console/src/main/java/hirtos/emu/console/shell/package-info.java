/** The language of the prompt and of scripts: its table of commands, and the session that they act on. */
package hirtos.emu.console.shell;
