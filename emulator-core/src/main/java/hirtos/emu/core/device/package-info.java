/** The device framework, and devices that boards of any processor use. Depends on memory, time and state. */
package hirtos.emu.core.device;
