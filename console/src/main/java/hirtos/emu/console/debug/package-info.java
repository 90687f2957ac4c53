/**
 * The debugger: a machine's history, the points that stop it, and the views of it. It knows processors and kernels only
 * through the interfaces of {@code core}, and nothing of the command language.
 */
package hirtos.emu.console.debug;
