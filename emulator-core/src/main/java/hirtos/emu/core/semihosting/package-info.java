/**
 * Arm semihosting 2.0, which RISC-V shares. A processor recognises its own trap instruction; the calls are the same.
 * It sees guest RAM, and the rest of a machine through {@link hirtos.emu.core.semihosting.Environment}.
 */
package hirtos.emu.core.semihosting;
