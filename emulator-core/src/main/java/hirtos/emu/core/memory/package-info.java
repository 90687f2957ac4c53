/** The guest's address space: RAM, the bus, and the tables that let most accesses skip every other check. */
package hirtos.emu.core.memory;
