package hirtos.emu.riscv.esp32c3.device;

import hirtos.emu.core.Hex;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.state.State;
import java.util.List;

/** SPI1, through which firmware sends the flash chip commands. Each is over at once. */
public final class FlashController extends Block {
    private static final int BUFFER_BYTES = 64;
    private static final int PAGE = 256;
    private static final int USER_COMMAND = 1 << 18;
    private static final int RECEIVES = 1 << 28;
    private static final int WRITE_ENABLED = 2;

    /** The commands that bits 31 down to 22 of CMD stand for. */
    private static final List<Integer> BUILT_IN = List.of(0x03, 0x06, 0x04, 0x9F, 0x05, 0x01, 0x02, 0x20, 0xD8, 0xC7);

    private final Flash flash;
    private final Register[] buffer = new Register[BUFFER_BYTES / 4];
    private int status;

    public FlashController(Wiring wiring, Flash flash) {
        super("spi1", "spi", wiring);
        this.flash = flash;
        for (int i = 0; i < buffer.length; i++) {
            buffer[i] = register(0x58 + (4 * i), "W" + i);
        }
        named("CMD").writes(this::start);
    }

    private void start(int bits) {
        int address = named("ADDR").get();
        int which = Integer.numberOfLeadingZeros(bits);
        if ((bits & USER_COMMAND) != 0) {
            int length = (named(named("USER").has(RECEIVES) ? "MISO_DLEN" : "MOSI_DLEN")
                                    .get()
                            + 1)
                    / 8;
            perform(named("USER2").get() & 0xFF, address, Math.min(length, BUFFER_BYTES));
        } else if (which < BUILT_IN.size()) {
            Register word = named("RD_STATUS");
            switch (BUILT_IN.get(which)) {
                case 0x05 -> word.set(status & 0xFF);
                case 0x01 -> status = word.get() & 0xFFFC;
                default -> perform(BUILT_IN.get(which), address & 0xFF_FFFF, Math.min(address >>> 24, BUFFER_BYTES));
            }
        } else if (bits != 0) {
            notModelled("the flash's power modes");
        }
    }

    private void perform(int command, int address, int length) {
        switch (command) {
            case 0x9F -> buffer[0].set(Integer.reverseBytes(flash.jedecId()) >>> 8);
            case 0x05 -> buffer[0].set(status & 0xFF);
            case 0x35 -> buffer[0].set(status >> 8);
            case 0x06 -> status |= WRITE_ENABLED;
            case 0x04 -> status &= ~WRITE_ENABLED;
            case 0x01 -> write(() -> setStatus(buffer[0].get(), length > 1 ? 0xFFFC : 0xFC));
            case 0x31 -> write(() -> setStatus(buffer[0].get() << 8, 0xFF00));
            case 0x03, 0x0B, 0x3B, 0x6B, 0xBB, 0xEB -> fillBuffer(address, length);
            case 0x02, 0x32 -> write(() -> program(address, length));
            case 0x20 -> write(() -> flash.erase(address, Flash.SECTOR));
            case 0x52 -> write(() -> flash.erase(address, Flash.BLOCK / 2));
            case 0xD8 -> write(() -> flash.erase(address, Flash.BLOCK));
            case 0x60, 0xC7 -> write(() -> flash.erase(0, flash.size()));
            default -> {
                buffer[0].set(0);
                notModelled("the flash command " + Hex.of(command));
            }
        }
    }

    /** The chip ignores what would change it unless a write-enable came first, and each change uses that up. */
    private void write(Runnable change) {
        if ((status & WRITE_ENABLED) != 0) {
            change.run();
            status &= ~WRITE_ENABLED;
        }
    }

    private void setStatus(int value, int bits) {
        status = (status & ~bits) | (value & bits);
    }

    private void fillBuffer(int address, int length) {
        for (int i = 0; i < length; i++) {
            Register word = buffer[i / 4];
            word.set((i % 4 == 0 ? 0 : word.get()) | (flash.read(address + i) << (8 * (i % 4))));
        }
    }

    /** It wraps round within the chip's page. */
    private void program(int address, int length) {
        for (int i = 0; i < length; i++) {
            flash.program((address & -PAGE) | ((address + i) & (PAGE - 1)), buffer[i / 4].get() >> (8 * (i % 4)));
        }
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        status = state.of(status);
    }
}
