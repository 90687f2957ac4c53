/** The Cortex-R52 boards: where memory and devices lie, and how their interrupts are wired. */
package hirtos.emu.arm.board;
