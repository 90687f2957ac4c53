/** Simulated time, in picoseconds since reset: clocks and the event queue. Depends only on the state contract. */
package hirtos.emu.core.time;
