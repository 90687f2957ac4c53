/**
 * The integer instructions of A32 and T32, and what any instruction is written with. A family of instructions has its
 * table rows and its meanings in one class. It reaches the core only through {@link hirtos.emu.arm.isa.SystemActions}.
 */
package hirtos.emu.arm.isa;
