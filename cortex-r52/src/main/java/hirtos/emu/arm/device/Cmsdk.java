package hirtos.emu.arm.device;

/** What the parts of the Cortex-M System Design Kit have in common. */
final class Cmsdk {
    private Cmsdk() {}

    /** PID4 to PID7, PID0 to PID3 and CID0 to CID3, for the low byte of a part's number. */
    static int[] identity(int part) {
        return new int[] {0x04, 0, 0, 0, part, 0xB8, 0x1B, 0, 0x0D, 0xF0, 0x05, 0xB1};
    }
}
