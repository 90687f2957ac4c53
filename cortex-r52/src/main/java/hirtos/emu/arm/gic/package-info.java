/**
 * The GICv3 as the Cortex-R52 has it: one security state, affinity routing, five bits of priority and no LPIs. Section
 * names are those of Arm IHI 0069. It knows a core only through {@link hirtos.emu.arm.cpu.InterruptController}.
 */
package hirtos.emu.arm.gic;
