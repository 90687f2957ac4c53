/** A whole machine: cores taking turns over shared memory and time, and how a run ends. It ties the rest together. */
package hirtos.emu.core.machine;
