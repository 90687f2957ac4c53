/** The catalogue of bundled firmware, whose built images are this package's resources. Depends on nothing. */
package hirtos.emu.samples;
