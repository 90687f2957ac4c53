package hirtos.emu.arm.device;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.device.Warnings;
import hirtos.emu.core.state.State;

/** A little memory behind a core's own peripheral port. It holds data only, and keeps it through a reset. */
public final class PrivateRam extends Device {
    private final int[] words;

    public PrivateRam(String name, Warnings warnings, int bytes) {
        super(name, warnings);
        words = new int[bytes / 4];
        register(0, "data").array(words.length, new Register.Words() {
            @Override
            public int read(int index) {
                return words[index];
            }

            @Override
            public void write(int index, int value, int lanes) {
                words[index] = (words[index] & ~lanes) | value;
            }
        });
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        state.each(words);
    }
}
