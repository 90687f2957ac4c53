/** The user's side of a command: streams, exit statuses and text layout. Depends on no other console package. */
package hirtos.emu.console.io;
