package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.device.Register;

/** The raw, enable, status and clear registers through which a {@link Block} interrupts. */
final class Flags {
    private final Register raw;
    private final Register enabled;

    /** The block's {@link Block#refresh} follows each write, and sets its lines from {@link #active}. */
    Flags(Block block) {
        raw = block.named("INT_RAW").mask(0);
        enabled = block.setting("INT_ENA");
        block.named("INT_ST").readOnly(() -> raw.get() & enabled.get());
        block.setting("INT_CLR").writes(this::clear);
    }

    void raise(int bits) {
        raw.setBits(bits);
    }

    void clear(int bits) {
        raw.clearBits(bits);
    }

    void enable(int bits, boolean on) {
        enabled.setBits(bits, on);
    }

    boolean isEnabled(int bits) {
        return enabled.has(bits);
    }

    boolean active(int bits) {
        return raw.has(enabled.get() & bits);
    }
}
