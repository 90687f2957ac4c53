package hirtos.emu.arm.conformance;

import hirtos.emu.core.machine.Host;

/** A user who types nothing and reads nothing. */
final class SilentHost implements Host {
    @Override
    public void output(int core, int value) {}

    @Override
    public void warn(String message) {}

    @Override
    public byte[] awaitInput() {
        return new byte[0];
    }
}
