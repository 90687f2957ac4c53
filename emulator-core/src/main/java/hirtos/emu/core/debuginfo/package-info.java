/** DWARF debugging information. It is given an image's sections, and knows nothing of files or machines. */
package hirtos.emu.core.debuginfo;
