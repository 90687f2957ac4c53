package hirtos.emu.core.image;

import hirtos.emu.core.memory.Range;
import java.util.List;

/** What an ESP32-C3's flash holds, and which parts of it the chip's two windows show when the firmware starts. */
public final class EspFlash {
    public static final Range CODE_WINDOW = Range.of(0x4200_0000, 8 << 20);
    public static final Range DATA_WINDOW = Range.of(0x3C00_0000, 8 << 20);
    public static final int MAX_BYTES = 16 << 20;

    /** The flash from {@code offset} on appears at {@code window}. */
    public record View(Range window, int offset) {}

    private final byte[] bytes;
    private final int offset;
    private final int declaredSize;
    private final List<View> views;
    private final boolean directBoot;

    EspFlash(byte[] bytes, int offset, int declaredSize, List<View> views, boolean directBoot) {
        this.bytes = bytes;
        this.offset = offset;
        this.declaredSize = declaredSize;
        this.views = List.copyOf(views);
        this.directBoot = directBoot;
    }

    public static boolean inWindow(int address) {
        return CODE_WINDOW.contains(address) || DATA_WINDOW.contains(address);
    }

    /** What is programmed at {@link #offset()}. The rest is erased. */
    public byte[] bytes() {
        return bytes.clone();
    }

    public int offset() {
        return offset;
    }

    /** How large the flash chip must be: as its header says, and enough for the image. */
    public int leastSize() {
        return Math.max(declaredSize, offset + bytes.length);
    }

    public List<View> views() {
        return views;
    }

    /** Whether the mask ROM jumps straight to it, with no bootloader in between. */
    public boolean isDirectBoot() {
        return directBoot;
    }
}
