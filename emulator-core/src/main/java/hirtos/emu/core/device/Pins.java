package hirtos.emu.core.device;

/** A chip's general-purpose pins, as the world outside it sees them. */
public interface Pins {
    int pinCount();

    /** Bit n is set while pin n is high, whoever drives or pulls it. */
    int levels();

    /** Bit n is set while the chip drives pin n. */
    int outputs();

    /** Holds a pin high or low from outside. The chip's own output is the stronger. */
    void drive(int pin, boolean high);

    /** Leaves a pin to the chip and its pull resistors. */
    void release(int pin);
}
