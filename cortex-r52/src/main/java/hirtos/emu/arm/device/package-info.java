/** Arm's UARTs, timers and board controllers. They are given their wires, and know no board and no GIC. */
package hirtos.emu.arm.device;
