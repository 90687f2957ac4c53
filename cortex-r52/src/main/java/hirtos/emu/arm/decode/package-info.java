/** Turns bytes into instructions: finds the row, and works out the cost from what follows. It knows no core. */
package hirtos.emu.arm.decode;
