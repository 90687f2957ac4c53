package hirtos.emu.core.debuginfo;

import hirtos.emu.core.memory.Range;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** What an image's DWARF says of its source. Each part is read when it is first needed, and damage costs only that part. */
public final class DebugInfo {
    final Sections sections;
    final Linkage linkage;
    private final Lazy<List<Unit>> units = new Lazy<>(this::readUnits);
    private final Lazy<LineTable> lines;
    private final Lazy<CallFrames> callFrames;

    /** {@code sections} gives a section by its name, and {@code damage} hears why something cannot be read. */
    public DebugInfo(Function<String, Optional<ByteBuffer>> sections, Linkage linkage, Consumer<String> damage) {
        this.sections = new Sections(sections, damage);
        this.linkage = linkage;
        lines = new Lazy<>(() -> new LineTable(this.sections, linkage, folders()));
        callFrames = new Lazy<>(() -> new CallFrames(this.sections, linkage));
    }

    public LineTable lines() {
        return lines.get();
    }

    public CallFrames callFrames() {
        return callFrames.get();
    }

    /** The functions whose code is at {@code address}: any inlined ones, innermost first, and then the real one. */
    public List<Scope> scopesAt(int address) {
        return unitsAt(address)
                .flatMap(unit -> topLevel(unit.tree()))
                .filter(entry -> entry.tag == Tag.SUBPROGRAM && entry.covers(address) && isKept(entry))
                .findFirst()
                .map(function -> Scope.nest(function, address))
                .orElse(List.of());
    }

    /** The names that code at {@code address} sees outside any function: its own file's first, then every other's. */
    public Names namesAt(int address) {
        return new Names(unitsAt(address).toList(), units.get());
    }

    public Names names() {
        return new Names(List.of(), units.get());
    }

    /** The names that a source file defines. It is named by the end of its path. */
    public Optional<Names> namesIn(String file) {
        List<Unit> found = units.get().stream()
                .filter(unit ->
                        SourcePaths.matches(SourcePaths.join(unit.root.text(At.COMP_DIR), unit.root.name()), file))
                .toList();
        return found.isEmpty() ? Optional.empty() : Optional.of(new Names(found, List.of()));
    }

    /** The functions that were inlined into the code that was linked. This reads every unit. */
    public Stream<InlinedCopy> inlinedCopies() {
        return units.get().stream()
                .flatMap(unit -> topLevel(unit.tree()))
                .filter(entry -> entry.tag == Tag.SUBPROGRAM && isKept(entry))
                .flatMap(Entry::descendants)
                .filter(entry -> entry.tag == Tag.INLINED)
                .flatMap(entry -> entry.entryPoint().stream()
                        .map(start -> new InlinedCopy(
                                entry.qualifiedName(), entry.linkageName(), entry.declaredAt(), start)));
    }

    /** Where each inlined copy of a function begins. */
    public List<Integer> inlinedCopies(String name) {
        return inlinedCopies()
                .filter(copy -> Scope.isMeantBy(copy.name(), name))
                .map(InlinedCopy::entryPoint)
                .toList();
    }

    /** The entries of a unit, with those of its namespaces. */
    static Stream<Entry> topLevel(Entry parent) {
        return parent.children.stream()
                .flatMap(entry -> entry.tag == Tag.NAMESPACE ? topLevel(entry) : Stream.of(entry));
    }

    boolean isKept(Entry function) {
        List<Range> ranges = function.ranges();
        return !ranges.isEmpty() && linkage.kept(ranges.get(0));
    }

    Optional<Entry> entryAt(long offset) {
        return units.get().stream()
                .filter(unit -> unit.extent.contains((int) offset))
                .findFirst()
                .flatMap(unit -> unit.local(offset - unit.extent.start()));
    }

    private Stream<Unit> unitsAt(int address) {
        return units.get().stream().filter(unit -> unit.root.covers(address));
    }

    /** The folder that the compiler ran in, by the offset of each line program. */
    private Map<Long, String> folders() {
        Map<Long, String> folders = new HashMap<>();
        units.get().forEach(unit -> folders.put(unit.root.number(At.STMT_LIST, -1), unit.root.text(At.COMP_DIR)));
        return folders;
    }

    private List<Unit> readUnits() {
        List<Unit> found = new ArrayList<>();
        sections.eachUnit(".debug_info", (extent, body) -> {
            if (Unit.describesCode(body.content().rest())) {
                found.add(new Unit(this, extent, body));
            }
        });
        return found;
    }
}
