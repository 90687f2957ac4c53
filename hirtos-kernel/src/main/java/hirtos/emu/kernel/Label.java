package hirtos.emu.kernel;

/**
 * What a flexible mutex or condvar stands for in the firmware.
 *
 * @param kind such as {@code queue}
 * @param name empty if the firmware gave none
 * @param address of the firmware's own object, or 0
 */
record Label(String kind, String name, int address) {
    Label named(String newName) {
        return new Label(kind, newName, address);
    }
}
