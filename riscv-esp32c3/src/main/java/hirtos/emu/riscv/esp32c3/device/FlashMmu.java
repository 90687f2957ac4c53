package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.device.Warnings;
import hirtos.emu.core.image.EspFlash;
import hirtos.emu.core.memory.Alias;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.state.State;
import java.util.List;
import java.util.stream.IntStream;

/** The 128 entries that give each 64 KiB of both flash windows a page of the flash. */
public final class FlashMmu extends Device {
    public static final int ENTRIES = 128;
    public static final int INVALID = 0x100;

    private final Flash flash;
    private final List<Alias> windows;
    private final Register[] entries = new Register[ENTRIES];

    public FlashMmu(Warnings warnings, Ram ram, Flash flash) {
        super("mmu", warnings);
        this.flash = flash;
        windows = List.of(ram.newAlias(EspFlash.CODE_WINDOW), ram.newAlias(EspFlash.DATA_WINDOW));
        for (int i = 0; i < ENTRIES; i++) {
            int index = i;
            entries[i] =
                    register(4 * i, "ENTRY" + i).mask(0x1FF).resetsTo(INVALID).onWrite(() -> apply(index));
        }
    }

    /** The entry for an address in either window. */
    public static int indexOf(long address) {
        return (int) (address / Alias.PAGE) % ENTRIES;
    }

    public void map(int index, int page) {
        entries[index].set(page);
        apply(index);
    }

    private void apply(int index) {
        for (Alias window : windows) {
            if (entries[index].has(INVALID)) {
                window.unmap(index);
            } else {
                window.map(index, flash.target(entries[index].get()));
            }
        }
    }

    @Override
    public void reset() {
        super.reset();
        IntStream.range(0, ENTRIES).forEach(this::apply);
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        IntStream.range(0, ENTRIES).forEach(this::apply);
    }
}
