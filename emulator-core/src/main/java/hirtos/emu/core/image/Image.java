package hirtos.emu.core.image;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.debuginfo.DebugInfo;
import hirtos.emu.core.debuginfo.Scope;
import hirtos.emu.core.debuginfo.SourceLine;
import hirtos.emu.core.debuginfo.Type;
import hirtos.emu.core.debuginfo.Variable;
import hirtos.emu.core.memory.GuestMemory;
import hirtos.emu.core.memory.Range;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/** Firmware as it was read from a file: what to load, where to start, and what the file says about itself. */
public final class Image {
    private final String name;
    private final List<Segment> segments;
    private final OptionalInt entry;
    private final @Nullable Elf elf;
    private final @Nullable EspFlash flash;
    private final Symbols symbols;
    private @Nullable DebugInfo debugInfo;

    Image(String name, List<Segment> segments, OptionalInt entry, @Nullable Elf elf) {
        this(name, segments, entry, elf, null);
    }

    Image(String name, List<Segment> segments, OptionalInt entry, @Nullable Elf elf, @Nullable EspFlash flash) {
        this.flash = flash;
        this.name = name;
        this.segments = segments;
        this.entry = entry;
        this.elf = elf;
        this.symbols = elf == null ? Symbols.NONE : elf.symbols();
    }

    public static Image read(Path file) {
        return ImageFormats.read(file);
    }

    /** The first {@code most} bytes of a file that the user named in place of an image, with the same complaints if there are none. */
    public static byte[] bytesOf(Path file, int most) {
        return ImageFormats.bytesOf(file, most);
    }

    /** {@code name} is what messages call it. */
    public static Image parse(String name, byte[] bytes) {
        return ImageFormats.parse(name, bytes);
    }

    /** What several placed images load, as one that starts where the first does. It has no symbols. */
    public static Image combine(String name, List<Image> images) {
        List<Segment> all =
                images.stream().flatMap(image -> image.segments.stream()).toList();
        return new Image(name, all, images.get(0).entry, null);
    }

    public String name() {
        return name;
    }

    /** Only an ELF file or an ESP image says. */
    public Optional<Processor> processor() {
        return elf == null ? espFlash().map(contents -> Processor.RISCV) : Optional.of(elf.processor());
    }

    /** Whether its functions pass floating-point numbers in floating-point registers. */
    public boolean hasHardFloatCalls() {
        return elf != null && elf.hasHardFloatCalls();
    }

    /** The flash that the segments come from, if the file is in one of the ESP32-C3's formats. */
    public Optional<EspFlash> espFlash() {
        return Optional.ofNullable(flash);
    }

    /** Empty for a raw image that has not been placed. */
    public OptionalInt entry() {
        return entry;
    }

    public List<Segment> segments() {
        return Collections.unmodifiableList(segments);
    }

    /** Of what it loads and where it starts. Symbols and debug information play no part. */
    public int checksum() {
        CRC32 crc = new CRC32();
        for (Segment segment : segments) {
            crc.update(ByteBuffer.allocate(Long.BYTES)
                    .putLong(segment.range().start())
                    .array());
            crc.update(segment.bytes());
        }
        return (int) crc.getValue() ^ entry.orElse(0);
    }

    public Symbols symbols() {
        return symbols;
    }

    /** Has {@code listener} told, now or when it comes to light, if symbols or debugging information cannot be read. */
    public Image reportingDamageTo(Consumer<String> listener) {
        if (elf != null) {
            elf.damage.reportTo(listener);
        }
        return this;
    }

    /** The source line of the instruction at {@code address}. The first call reads the line tables. */
    public Optional<SourceLine> lineAt(int address) {
        return debugInfo().lines().lineAt(address);
    }

    /** A function's name as the source has it: for C++, with its namespaces and classes, if DWARF gives them. */
    public String sourceName(Symbol symbol) {
        List<Scope> scopes = symbol.kind() == Symbol.Kind.CODE && symbol.name().startsWith("_Z")
                ? debugInfo().scopesAt(symbol.address())
                : List.of();
        return scopes.isEmpty() ? symbol.name() : scopes.get(scopes.size() - 1).name();
    }

    /** The type of a global variable, or {@code void} if DWARF does not give it. */
    public Type typeOf(Symbol symbol) {
        return debugInfo()
                .names()
                .variable(symbol.variableName())
                .map(Variable::type)
                .filter(type -> type.size() == symbol.size())
                .orElse(Type.Opaque.VOID);
    }

    /**
     * The functions that a user may mean: overloads, instances of templates and the compiler's specialised copies too.
     * Leading namespaces and classes, and the arguments of templates, may be left out.
     */
    public List<Symbol> functionsCalled(String wanted) {
        return symbols.all().stream()
                .filter(symbol -> symbol.kind() == Symbol.Kind.CODE)
                .filter(symbol -> symbol.name().equals(wanted)
                        || symbol.name().startsWith(wanted + ".constprop")
                        || symbol.name().startsWith(wanted + ".isra")
                        || (symbol.name().startsWith("_Z")
                                && !symbol.name().matches(".*\\.(part|cold).*")
                                && Scope.isMeantBy(sourceName(symbol), wanted)))
                .toList();
    }

    public synchronized DebugInfo debugInfo() {
        if (debugInfo == null) {
            debugInfo = new DebugInfo(
                    this::section, new ImageLinkage(symbols, elf), elf == null ? cause -> {} : elf.damage::note);
        }
        return debugInfo;
    }

    /** This raw image, loaded and started at {@code address}. Bit 0 starts it in Thumb state. */
    public Image at(int address) {
        if (entry.isPresent()) {
            throw new BadInputException(name + ": holds its own addresses; --load-address is only for raw images");
        }
        return new Image(name, List.of(segments.get(0).at(address & ~1)), OptionalInt.of(address), null);
    }

    /** The content of an ELF note. An image converted from an ELF file still has the notes that were loadable. */
    public Optional<byte[]> note(String owner, int type) {
        Optional<byte[]> listed = elf == null ? Optional.empty() : elf.note(owner, type);
        if (listed.isPresent() || (elf != null && elf.hasSoundSections())) {
            return listed;
        }
        return segments.stream()
                .flatMap(segment -> LoadedNotes.find(name, segment.bytes(), owner, type).stream())
                .findFirst();
    }

    /** The content of an ELF section, little-endian, and inflated if it was compressed. */
    public Optional<ByteBuffer> section(String sectionName) {
        return elf == null ? Optional.empty() : elf.section(sectionName);
    }

    public boolean fits(List<Range> memory) {
        return outside(memory).isEmpty();
    }

    /** The first range that the image loads and that {@code memory}, in rising order, does not cover. */
    public Optional<Range> outside(List<Range> memory) {
        return segments.stream()
                .map(Segment::range)
                .filter(range -> !range.isCoveredBy(memory))
                .findFirst();
    }

    /** What lies above the image in the bank that holds its variables, or else its entry point. */
    public Range freeIn(List<Range> memory) {
        List<Range> variables = elf == null ? List.of() : elf.runTimeRanges(true);
        List<Range> used = new ArrayList<>(elf == null ? List.of() : elf.runTimeRanges(false));
        segments.forEach(segment -> used.add(segment.range()));
        int anchor = variables.isEmpty()
                ? entry.orElse(0)
                : (int) variables.get(variables.size() - 1).start();
        Range bank =
                memory.stream().filter(b -> b.contains(anchor, 1)).findFirst().orElse(memory.get(0));
        long start = bank.start();
        for (Range range : used) {
            Range inBank = range.intersect(bank);
            start = inBank.isEmpty() ? start : Math.max(start, inBank.end());
        }
        return new Range(start, bank.end());
    }

    /** It must fit. */
    public void load(GuestMemory memory) {
        Segment.load(segments, memory);
    }
}
