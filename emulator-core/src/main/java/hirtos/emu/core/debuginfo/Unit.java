package hirtos.emu.core.debuginfo;

import hirtos.emu.core.memory.Range;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One unit of {@code .debug_info} (DWARF 5, 7.5). Its first entry is read at once, and the rest when first needed. */
final class Unit {
    private static final int DEEPEST = 200;
    private static final int MOST_ATTRIBUTES = 100;
    private static final int UT_TYPE = 2;
    private static final int UT_SKELETON = 4;

    // About what an entry takes on the heap, and its list of children.
    private static final int ENTRY_BYTES = 56;
    private static final int LIST_BYTES = 80;

    final DebugInfo info;
    final int version;
    final int offsetSize;

    /** Where it is in its section. */
    final Range extent;

    /** The unit's own entry, which has its children once {@link #tree} has been called. */
    final Entry root;

    private final Cursor start;
    private final Cursor body;
    private final Cursor unreadAbbreviations;
    private final Map<Long, Abbreviation> abbreviations = new HashMap<>();

    /** Those below the root, in the order of their positions. */
    private final List<Entry> entries = new ArrayList<>();

    private boolean read;

    /** {@code body} is what follows the unit's length. */
    Unit(DebugInfo info, Range extent, Cursor.Counted body) throws DamagedException {
        this.info = info;
        this.extent = extent;
        this.body = body.content();
        start = this.body.rest();
        offsetSize = body.offsetSize();
        version = (int) this.body.unsigned(2);
        boolean skeleton = version == 5 && this.body.u8() == UT_SKELETON;
        int addressSize = version == 5 ? this.body.u8() : 0;
        unreadAbbreviations = info.sections.at(".debug_abbrev", this.body.unsigned(offsetSize));
        addressSize = version == 5 ? addressSize : this.body.u8();
        if (version < 2 || version > 5 || addressSize != 4) {
            throw new DamagedException("version " + version + ", with addresses of " + addressSize + " bytes");
        }
        this.body.take(skeleton ? Long.BYTES : 0); // dwo_id
        int position = this.body.position();
        root = readEntry(position, abbreviation(this.body.uleb()), null);
    }

    /** A unit that holds only a type, as {@code -fdebug-types-section} makes, is not read. */
    static boolean describesCode(Cursor header) throws DamagedException {
        return header.unsigned(2) != 5 || header.u8() != UT_TYPE;
    }

    synchronized Entry tree() {
        if (!read && root.hasChildren()) {
            read = true;
            info.sections.read(".debug_info", root, () -> readChildren(root, 0));
        }
        return root;
    }

    private Entry readChildren(Entry parent, int depth) throws DamagedException {
        if (depth > DEEPEST) {
            throw new DamagedException("entries nest too deeply");
        }
        while (body.hasMore()) {
            int position = body.position();
            long code = body.uleb();
            if (code == 0) {
                break;
            }
            Abbreviation shape = abbreviation(code);
            Entry entry = readEntry(position, shape, parent);
            parent.children.add(entry);
            entries.add(entry);
            if (shape.hasChildren()) {
                readChildren(entry, depth + 1);
            }
        }
        return parent;
    }

    private Entry readEntry(int position, Abbreviation shape, @Nullable Entry parent) throws DamagedException {
        info.sections.spend(shape.hasChildren() ? ENTRY_BYTES + LIST_BYTES : ENTRY_BYTES);
        shape.skip(body, shape.fields().size(), this);
        return new Entry(this, position, shape, parent);
    }

    /** The values of the entry at a position. */
    Cursor valuesAt(int position) throws DamagedException {
        Cursor in = start.rest();
        in.seek(position);
        in.uleb();
        return in;
    }

    private Abbreviation abbreviation(long code) throws DamagedException {
        Cursor in = unreadAbbreviations;
        while (!abbreviations.containsKey(code)) {
            long next = in.uleb();
            if (next == 0) {
                throw new DamagedException("no abbreviation " + code);
            }
            Abbreviation shape = Abbreviation.read(in, info.sections);
            if (shape.fields().size() <= MOST_ATTRIBUTES) {
                abbreviations.put(next, shape);
            }
        }
        return abbreviations.get(code);
    }

    Optional<Entry> follow(Attribute reference) {
        return switch (reference.kind()) {
            case LOCAL_REFERENCE -> local(reference.number());
            case REFERENCE -> info.entryAt(reference.number());
            default -> Optional.empty();
        };
    }

    /** The entry at an offset from the start of this unit. */
    Optional<Entry> local(long offset) {
        tree();
        long position = offset - (extent.bytes() - start.remaining());
        int low = 0;
        int high = entries.size();
        while (low < high) {
            int middle = (low + high) >>> 1;
            Entry entry = entries.get(middle);
            if (entry.position == position) {
                return Optional.of(entry);
            } else if (entry.position < position) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return Optional.empty();
    }

    String text(Attribute value) throws DamagedException {
        if (value.kind() != Attribute.Kind.STRING_INDEX) {
            return value.text(info.sections);
        }
        long offset = indexed(".debug_str_offsets", At.STR_OFFSETS_BASE, value.number(), offsetSize);
        return info.sections.at(".debug_str", offset).string();
    }

    long address(Attribute value) throws DamagedException {
        return switch (value.kind()) {
            case ADDRESS -> value.number();
            case ADDRESS_INDEX -> address(value.number());
            default -> throw new DamagedException("not an address");
        };
    }

    long address(long index) throws DamagedException {
        return indexed(".debug_addr", At.ADDR_BASE, index, 4);
    }

    /** An element of the table that an attribute of the unit points to. */
    long indexed(String section, int base, long index, int size) throws DamagedException {
        return info.sections.at(section, root.number(base, 0) + index * size).unsigned(size);
    }

    Optional<SourceLine> line(long file, long line) {
        return info.lines().line(root.number(At.STMT_LIST, -1), (int) file, (int) line);
    }
}
