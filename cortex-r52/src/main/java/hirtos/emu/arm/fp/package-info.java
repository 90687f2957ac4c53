/**
 * IEEE 754 arithmetic as the Arm architecture's pseudocode has it, on numbers held as bits. It knows the FPSCR, and
 * nothing of instructions.
 */
package hirtos.emu.arm.fp;
