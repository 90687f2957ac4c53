/** The Cortex-R52 as a core: modes, exceptions, protection, system registers, timers and monitors. It knows no board. */
package hirtos.emu.arm.cpu;
