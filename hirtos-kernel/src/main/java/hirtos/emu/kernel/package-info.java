/**
 * The HiRTOS kernel: one {@link hirtos.emu.kernel.Kernel} for each core. It reaches the processor only through
 * {@link hirtos.emu.kernel.Port}, and of the emulator it knows only address ranges, {@code Hex}, and the contracts for
 * saving and inspecting state.
 *
 * <p>A service checks its whole contract, then changes kernel state. It never switches threads itself: the dispatcher
 * does that once, at the end of the operation.
 */
package hirtos.emu.kernel;
