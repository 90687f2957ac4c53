/** Reads an image's note, and gives each core the port that fits it. It knows every port, and no port knows it. */
package hirtos.emu.kernel.port.boot;
