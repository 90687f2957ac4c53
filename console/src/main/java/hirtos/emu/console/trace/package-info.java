/**
 * Records of a run: the text trace, the timelines, the timing report, coverage and the profile. {@code Tracer} turns
 * what the machine reports into tracks and events, and the rest are its sinks. It knows processors and kernels only
 * through the core's interfaces.
 */
package hirtos.emu.console.trace;
