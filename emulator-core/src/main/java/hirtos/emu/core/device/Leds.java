package hirtos.emu.core.device;

/** A board's row of LEDs. */
public interface Leds {
    int count();

    /** Bit n is set while LED n is lit. */
    int lit();
}
