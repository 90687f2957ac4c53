/** From an image's name and the user's options to a machine that is ready to run. Only here are boards named. */
package hirtos.emu.console.load;
