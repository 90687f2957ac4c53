package hirtos.emu.console.benchmark;

/**
 * What a process did and what it cost.
 *
 * @param output what the guest printed, a byte to a character
 * @param messages what the emulator itself said
 */
public record Measurement(int status, String output, String messages, double seconds, double peakMebibytes) {}
