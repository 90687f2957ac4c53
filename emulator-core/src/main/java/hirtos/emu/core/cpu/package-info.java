/** What the engines and the scheduler need of a core, whatever its instruction set. */
package hirtos.emu.core.cpu;
