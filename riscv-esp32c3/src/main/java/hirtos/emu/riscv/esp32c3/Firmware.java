package hirtos.emu.riscv.esp32c3;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.image.EspFlash;
import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Segment;
import hirtos.emu.core.memory.Alias;
import hirtos.emu.core.memory.Ram;
import hirtos.emu.core.memory.Range;
import hirtos.emu.riscv.esp32c3.device.Flash;
import hirtos.emu.riscv.esp32c3.device.FlashMmu;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** An image as the chip holds it: in flash once and for all, and in RAM and the MMU afresh after each reset. */
final class Firmware {
    private static final int USUAL_FLASH = 4 << 20;

    private final Image image;
    private final Ram ram;
    private final List<EspFlash.View> views;
    private final Flash flash;

    Firmware(Image image, Ram ram) {
        this.image = image;
        this.ram = ram;
        Optional<EspFlash> contents = image.espFlash();
        views = contents.map(EspFlash::views).orElseGet(this::layOut);
        long needed = contents.map(EspFlash::leastSize).orElse(0);
        for (EspFlash.View view : views) {
            needed = Math.max(needed, view.offset() + view.window().bytes());
        }
        Ram.Hidden cells = ram.hide(MemoryMap.FLASH_CELLS);
        flash = new Flash(cells, Math.max(USUAL_FLASH, 2 * Integer.highestOneBit((int) Math.max(1, needed) - 1)));
        contents.ifPresent(file -> cells.write(file.offset(), file.bytes()));
    }

    Flash flash() {
        return flash;
    }

    boolean isDirectBoot() {
        return image.espFlash().map(EspFlash::isDirectBoot).orElse(false);
    }

    /** For a file that gives only addresses: each window's page n is the flash's page n + 1. */
    private List<EspFlash.View> layOut() {
        List<EspFlash.View> laidOut = new ArrayList<>();
        for (Segment segment : segments(true)) {
            int offset = Alias.PAGE + (int) (segment.range().start() % EspFlash.CODE_WINDOW.bytes());
            Range cells = Range.of(offset, segment.stored().bytes());
            for (EspFlash.View other : laidOut) {
                if (cells.overlaps(Range.of(other.offset(), other.window().bytes()))) {
                    throw new BadInputException(image.name() + ": " + other.window() + " and " + segment.stored()
                            + " are the same flash, as both windows share one MMU; link them to different offsets");
                }
            }
            laidOut.add(new EspFlash.View(segment.stored(), offset));
        }
        return laidOut;
    }

    private List<Segment> segments(boolean inFlash) {
        return image.segments().stream()
                .filter(segment -> EspFlash.inWindow((int) segment.range().start()) == inFlash)
                .filter(segment -> !inFlash || !segment.stored().isEmpty())
                .toList();
    }

    /** Writes what was laid out into the flash, through the windows. */
    void program(FlashMmu mmu) {
        if (image.espFlash().isEmpty()) {
            mapWindows(mmu);
            segments(true).forEach(segment -> segment.writeBytes(ram));
        }
    }

    void load(FlashMmu mmu) {
        mapWindows(mmu);
        Segment.load(segments(false), ram);
    }

    private void mapWindows(FlashMmu mmu) {
        for (EspFlash.View view : views) {
            int page = view.offset() / Alias.PAGE;
            for (long at = view.window().start() & -Alias.PAGE;
                    at < view.window().end();
                    at += Alias.PAGE) {
                mmu.map(FlashMmu.indexOf(at), page++);
            }
        }
    }
}
