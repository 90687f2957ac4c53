/**
 * IR as x86-64 machine code: an assembler, the code for values and statements, and the way from Java to that code and
 * back. The engine strings the pieces together. It depends on the IR and on host memory.
 */
package hirtos.emu.core.x86;
