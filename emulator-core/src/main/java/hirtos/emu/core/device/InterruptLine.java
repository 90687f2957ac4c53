package hirtos.emu.core.device;

/** A wire from a device to an interrupt controller or a core. The receiver keeps and saves its level. */
@FunctionalInterface
public interface InterruptLine {
    void set(boolean asserted);
}
