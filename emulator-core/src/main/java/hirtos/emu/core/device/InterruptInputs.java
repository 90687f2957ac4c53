package hirtos.emu.core.device;

/** An interrupt controller, as a user at the console can reach it. */
public interface InterruptInputs {
    int inputCount();

    /** Makes an interrupt pending, or no longer so. {@code core} matters where each has its own of that number. */
    void request(int core, int number, boolean raised);
}
