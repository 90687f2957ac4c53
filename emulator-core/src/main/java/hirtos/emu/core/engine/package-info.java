/**
 * Runs IR: an interpreter, and translators that turn hot regions into machine code or JVM classes. The interpreter
 * defines what happens. Translated code does only the common case, and hands back at an instruction boundary for
 * everything else, so they cannot differ in traps, devices or interrupts. Depends on the IR, the core and memory.
 */
package hirtos.emu.core.engine;
