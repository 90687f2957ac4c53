package hirtos.emu.core.debuginfo;

import hirtos.emu.core.memory.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A debugging information entry (DWARF 5, 2.1). An attribute that is damaged counts as absent. A large program has
 * millions of attributes, so each is read from the section when it is asked for.
 */
final class Entry {
    /** A concrete instance leads to its abstract one, and that to a declaration. Only damage goes much further. */
    private static final int MOST_ORIGINS = 8;

    final Unit unit;
    final int tag;
    final @Nullable Entry parent;
    final List<Entry> children;

    /** Where it begins, counted from the end of its unit's length. */
    final int position;

    private final Abbreviation shape;

    Entry(Unit unit, int position, Abbreviation shape, @Nullable Entry parent) {
        this.unit = unit;
        this.position = position;
        this.shape = shape;
        this.tag = shape.tag();
        this.parent = parent;
        this.children = shape.hasChildren() ? new ArrayList<>() : List.of();
    }

    Optional<Attribute> own(int name) {
        int index = shape.indexOf(name);
        return index < 0 ? Optional.empty() : Reading.or(Optional.empty(), () -> Optional.of(value(index)));
    }

    private Attribute value(int index) throws DamagedException {
        Cursor in = unit.valuesAt(position);
        shape.skip(in, index, unit);
        return shape.fields().get(index).read(in, unit);
    }

    boolean has(int name) {
        return shape.indexOf(name) >= 0;
    }

    boolean hasChildren() {
        return shape.hasChildren();
    }

    List<Entry> children(int childTag) {
        return children.stream().filter(child -> child.tag == childTag).toList();
    }

    /** This entry if it has the attribute, or else the one that it completes or is an instance of. */
    Entry holder(int name) {
        Entry entry = this;
        for (int i = 0; i < MOST_ORIGINS && !entry.has(name); i++) {
            entry = entry.origin().orElse(entry);
        }
        return entry;
    }

    Optional<Entry> origin() {
        return reference(At.ABSTRACT_ORIGIN).or(() -> reference(At.SPECIFICATION));
    }

    Optional<Entry> reference(int name) {
        return own(name).flatMap(unit::follow);
    }

    Optional<Entry> type() {
        return holder(At.TYPE).reference(At.TYPE);
    }

    /** Empty if it has none. */
    String name() {
        return text(At.NAME);
    }

    String text(int name) {
        Entry holder = holder(name);
        return holder.own(name)
                .map(value -> value.kind() == Attribute.Kind.ELSEWHERE
                        ? ""
                        : unit.info.sections.read("a name", "", () -> Cursor.legible(holder.unit.text(value))))
                .orElse("");
    }

    long number(int name, long otherwise) {
        return own(name)
                .filter(value ->
                        value.kind() == Attribute.Kind.CONSTANT || value.kind() == Attribute.Kind.SECTION_OFFSET)
                .map(Attribute::number)
                .orElse(otherwise);
    }

    Optional<Long> address(int name) {
        return own(name).flatMap(value -> Reading.or(Optional.empty(), () -> Optional.of(unit.address(value))));
    }

    /** The code that it covers. A function's entry point starts the first range. */
    List<Range> ranges() {
        Attribute list = own(At.RANGES).orElse(null);
        if (list != null) {
            return unit.info.sections.read("a list of ranges", List.of(), () -> AddressLists.ranges(unit, list));
        }
        Optional<Long> low = address(At.LOW_PC);
        if (low.isEmpty() || !has(At.HIGH_PC)) {
            return List.of();
        }
        return List.of(new Range(low.get(), address(At.HIGH_PC).orElse(low.get() + number(At.HIGH_PC, 0))));
    }

    Optional<Integer> entryPoint() {
        // From version 5 it may be an offset from the start.
        return address(At.ENTRY_PC)
                .or(() -> ranges().stream().findFirst().map(first -> first.start() + number(At.ENTRY_PC, 0)))
                .map(start -> start.intValue() & ~1);
    }

    /** Where the symbol table has it. */
    Optional<Integer> linkedAddress() {
        return unit.info.linkage.addressOf(linkageName()).stream().boxed().findFirst();
    }

    /** What the symbol table would call it. Empty if it has no name. */
    String linkageName() {
        return Stream.of(At.LINKAGE_NAME, At.MIPS_LINKAGE_NAME, At.NAME)
                .map(this::text)
                .filter(name -> !name.isEmpty())
                .findFirst()
                .orElse("");
    }

    Optional<SourceLine> declaredAt() {
        Entry file = holder(At.DECL_FILE);
        return file.unit.line(
                file.number(At.DECL_FILE, -1), holder(At.DECL_LINE).number(At.DECL_LINE, 0));
    }

    /** With the namespaces and classes that declare it. */
    String qualifiedName() {
        StringBuilder name = new StringBuilder(name());
        for (Entry outer = holder(At.NAME).parent; outer != null; outer = outer.parent) {
            boolean qualifies = outer.tag == Tag.NAMESPACE || outer.tag == Tag.CLASS || outer.tag == Tag.STRUCTURE;
            if (qualifies && !outer.name().isEmpty()) {
                name.insert(0, outer.name() + "::");
            }
        }
        return name.toString();
    }

    boolean isCalled(String wanted) {
        return wanted.equals(wanted.contains("::") ? qualifiedName() : name());
    }

    Stream<Entry> descendants() {
        List<Entry> found = new ArrayList<>(children);
        for (int i = 0; i < found.size(); i++) {
            found.addAll(found.get(i).children);
        }
        return found.stream();
    }

    boolean covers(int address) {
        return ranges().stream().anyMatch(range -> range.contains(address));
    }

    /** The expression that an attribute gives at {@code address}: its only one, or one from its list. */
    Optional<Cursor> expression(int name, int address) {
        return own(name)
                .flatMap(value -> unit.info.sections.read(
                        "a list of locations",
                        Optional.empty(),
                        () -> value.kind() == Attribute.Kind.BLOCK
                                ? Optional.of(value.content())
                                : AddressLists.location(unit, value, address)));
    }
}
