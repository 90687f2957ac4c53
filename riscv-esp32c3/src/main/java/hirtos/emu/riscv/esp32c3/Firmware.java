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

    /** An image's first word: its magic number, one segment, dual I/O, and 4 MiB at 80 MHz. */
    private static final int HEADER = 0x2F02_01E9;

    private static final int HEADER_ROOM = 0x20;
    private static final int DESCRIPTION_MAGIC = 0xABCD_5432;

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
        List<Range> taken = new ArrayList<>();
        for (Segment segment : segments(true)) {
            laidOut.add(new EspFlash.View(
                    segment.stored(), (int) cellsOf(segment.stored()).start()));
            // ESP-IDF keeps its constants clear of its code by starting their segment with as many zeros.
            Range used = segment.withoutPadding().stored();
            for (Range other : taken) {
                if (cellsOf(used).overlaps(cellsOf(other))) {
                    throw new BadInputException(image.name() + ": " + other + " and " + used
                            + " are the same flash, as both windows share one MMU; link them to different offsets");
                }
            }
            taken.add(used);
        }
        return laidOut;
    }

    private static Range cellsOf(Range window) {
        return Range.of(Alias.PAGE + (int) (window.start() % EspFlash.CODE_WINDOW.bytes()), window.bytes());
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
            for (EspFlash.View view : views) {
                ram.clear((int) view.window().start(), view.window().bytes());
            }
            for (Segment segment : segments(true)) {
                Segment contents = segment.withoutPadding();
                contents.writeBytes(ram);
                addHeader(contents.stored());
            }
        }
    }

    /** An ESP-IDF application's description comes just after its image's header, which it checks at start-up. */
    private void addHeader(Range contents) {
        int start = (int) contents.start();
        if (contents.bytes() >= 4 && start % Alias.PAGE == HEADER_ROOM && ram.readWord(start) == DESCRIPTION_MAGIC) {
            ram.writeWord(start - HEADER_ROOM, HEADER);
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
