/**
 * The intermediate representation: what an instruction means, written once for the engines. It works on numbered
 * 32-bit slots, which a processor uses for its registers and flags as it likes. Depends on nothing but the core that
 * an {@link hirtos.emu.core.ir.Effect} is given.
 */
package hirtos.emu.core.ir;
