/** Backtraces, from call frame information or else from the code itself. It knows no instruction set and no kernel. */
package hirtos.emu.core.unwind;
