/** Decode tables: rows written as a manual's bit strings. Knows no instruction set, and depends on nothing. */
package hirtos.emu.core.decode;
