/** C expressions over a stopped machine: parsing, evaluation and printing. It depends only on the emulator's core. */
package hirtos.emu.console.expression;
