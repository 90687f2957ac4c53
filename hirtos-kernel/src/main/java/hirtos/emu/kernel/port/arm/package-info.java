/** The kernel's port to the Cortex-R52: contexts, the EL1 MPU, the trap ABI, and the drivers for its boards. */
package hirtos.emu.kernel.port.arm;
