package hirtos.emu.console.trace;

import hirtos.emu.core.image.Image;
import hirtos.emu.core.image.Symbol;
import hirtos.emu.core.memory.Range;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** An image's functions, for look-ups at every jump. */
final class Functions {
    /** Addresses that belong to one function, or to none. */
    record Extent(String name, Range code) {}

    private final Image image;

    /** Every address at which the answer may change. */
    private final long[] bounds;

    private final @Nullable Extent[] extents;

    Functions(Image image) {
        this.image = image;
        LongStream edges = image.symbols().all().stream()
                .filter(symbol -> symbol.kind() == Symbol.Kind.CODE)
                .map(symbol -> Range.of(symbol.address(), Integer.toUnsignedLong(symbol.size())))
                .flatMapToLong(code -> LongStream.of(code.start(), code.end()));
        bounds = LongStream.concat(edges, LongStream.of(0, Range.ALL.end()))
                .sorted()
                .distinct()
                .toArray();
        extents = new Extent[bounds.length];
    }

    Extent at(int address) {
        int found = Arrays.binarySearch(bounds, Integer.toUnsignedLong(address));
        int index = found < 0 ? -found - 2 : found;
        Extent extent = extents[index];
        if (extent == null) {
            String name =
                    image.symbols().functionAt(address).map(image::sourceName).orElse("[unknown]");
            extent = new Extent(Track.printable(name), new Range(bounds[index], bounds[index + 1]));
            extents[index] = extent;
        }
        return extent;
    }
}
