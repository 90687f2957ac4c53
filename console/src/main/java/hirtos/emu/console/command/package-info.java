/** The commands: what each accepts and does. Only this package knows picocli. */
package hirtos.emu.console.command;
