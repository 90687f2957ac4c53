/**
 * Runs IR: an interpreter, and a translator that turns hot regions into JVM classes. The interpreter defines what
 * happens. Translated code does only the common case, and hands back at an instruction boundary for everything else,
 * so the two cannot differ in traps, devices or interrupts. Depends on the IR, the core and memory.
 */
package hirtos.emu.core.engine;
