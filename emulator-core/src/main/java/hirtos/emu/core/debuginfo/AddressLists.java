package hirtos.emu.core.debuginfo;

import hirtos.emu.core.memory.Range;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Range lists and location lists, which differ only in an expression after each range (DWARF 5, 2.6.2 and 2.17.3). */
final class AddressLists {
    private static final long BASE_SELECTION = 0xFFFF_FFFFL;

    private static final int LLE_BASE_ADDRESSX = 1;
    private static final int LLE_STARTX_ENDX = 2;
    private static final int LLE_STARTX_LENGTH = 3;
    private static final int LLE_OFFSET_PAIR = 4;
    private static final int LLE_DEFAULT_LOCATION = 5;
    private static final int LLE_BASE_ADDRESS = 6;
    private static final int LLE_START_END = 7;
    private static final int LLE_START_LENGTH = 8;

    private static final int MOST_ITEMS = 200_000;

    private record Item(Range range, Cursor expression) {}

    private final Unit unit;
    private final boolean locations;
    private final List<Item> items = new ArrayList<>();
    private long base;

    private AddressLists(Unit unit, Attribute list, boolean locations) throws DamagedException {
        this.unit = unit;
        this.locations = locations;
        base = unit.root.address(At.LOW_PC).orElse(0L);
        if (unit.version < 5) {
            readPairs(unit.info.sections.at(locations ? ".debug_loc" : ".debug_ranges", list.number()));
            return;
        }
        String section = locations ? ".debug_loclists" : ".debug_rnglists";
        long offset = list.number();
        if (list.kind() == Attribute.Kind.LIST_INDEX) {
            int table = locations ? At.LOCLISTS_BASE : At.RNGLISTS_BASE;
            offset = unit.root.number(table, 0) + unit.indexed(section, table, offset, unit.offsetSize);
        }
        readCoded(unit.info.sections.at(section, offset));
    }

    static List<Range> ranges(Unit unit, Attribute list) throws DamagedException {
        return new AddressLists(unit, list, false)
                .items.stream()
                        .map(Item::range)
                        .filter(range -> !range.isEmpty())
                        .toList();
    }

    static Optional<Cursor> location(Unit unit, Attribute list, int address) throws DamagedException {
        return new AddressLists(unit, list, true)
                .items.stream()
                        .filter(item -> item.range.contains(address))
                        .min(Comparator.comparing(item -> item.range.equals(Range.ALL)))
                        .map(Item::expression);
    }

    private void readPairs(Cursor in) throws DamagedException {
        while (true) {
            long start = in.unsigned(4);
            long end = in.unsigned(4);
            if (start == 0 && end == 0) {
                return;
            } else if (start == BASE_SELECTION) {
                base = end;
            } else {
                add(new Range(base + start, base + end), in.take(locations ? in.unsigned(2) : 0));
            }
        }
    }

    private void readCoded(Cursor in) throws DamagedException {
        for (int code = in.u8(); code != 0; code = in.u8()) {
            // A range list has the same codes, but for the default.
            int kind = !locations && code >= LLE_DEFAULT_LOCATION ? code + 1 : code;
            if (kind == LLE_BASE_ADDRESSX || kind == LLE_BASE_ADDRESS) {
                base = kind == LLE_BASE_ADDRESS ? in.unsigned(4) : unit.address(in.uleb());
                continue;
            }
            Range range = switch (kind) {
                case LLE_STARTX_ENDX -> new Range(unit.address(in.uleb()), unit.address(in.uleb()));
                case LLE_STARTX_LENGTH -> Range.of((int) unit.address(in.uleb()), in.uleb());
                case LLE_OFFSET_PAIR -> new Range(base + in.uleb(), base + in.uleb());
                case LLE_DEFAULT_LOCATION -> Range.ALL;
                case LLE_START_END -> new Range(in.unsigned(4), in.unsigned(4));
                case LLE_START_LENGTH -> Range.of((int) in.unsigned(4), in.uleb());
                default -> throw new DamagedException("list entry " + code);
            };
            add(range, in.take(locations ? in.uleb() : 0));
        }
    }

    private void add(Range range, Cursor expression) throws DamagedException {
        if (items.size() == MOST_ITEMS) {
            throw new DamagedException("it does not end");
        }
        items.add(new Item(range, expression));
    }
}
