/** The save-and-restore contract. Depends on nothing. */
package hirtos.emu.core.state;
