/**
 * The floating-point and Advanced SIMD instructions, as A32 rows. Moves and transfers are IR on the bulk slots, and
 * arithmetic is an operation whose operands are constants to the code that calls it.
 */
package hirtos.emu.arm.simd;
