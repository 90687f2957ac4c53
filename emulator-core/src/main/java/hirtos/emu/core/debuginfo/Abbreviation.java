package hirtos.emu.core.debuginfo;

import java.util.ArrayList;
import java.util.List;

/** What the entries with one code have in common: their tag, and their attributes' names and forms (DWARF 5, 7.5.3). */
record Abbreviation(int tag, boolean hasChildren, List<Field> fields) {
    /** About what a field takes on the heap. */
    private static final int FIELD_BYTES = 40;

    record Field(int name, int form, long implicit) {
        Attribute read(Cursor in, Unit unit) throws DamagedException {
            return form == Attribute.IMPLICIT_CONST
                    ? Attribute.of(Attribute.Kind.CONSTANT, implicit)
                    : Attribute.read(in, form, unit.version, unit.offsetSize);
        }
    }

    /** Reads what follows the code. */
    static Abbreviation read(Cursor in, Sections sections) throws DamagedException {
        int tag = (int) in.uleb();
        boolean hasChildren = in.u8() != 0;
        List<Field> fields = new ArrayList<>();
        while (true) {
            sections.spend(FIELD_BYTES);
            int name = (int) in.uleb();
            int form = (int) in.uleb();
            if (name == 0) {
                return new Abbreviation(tag, hasChildren, List.copyOf(fields));
            }
            fields.add(new Field(name, form, form == Attribute.IMPLICIT_CONST ? in.sleb() : 0));
        }
    }

    /** Negative if the attribute is absent. */
    int indexOf(int name) {
        int index = fields.size() - 1;
        while (index >= 0 && fields.get(index).name != name) {
            index--;
        }
        return index;
    }

    /** Steps over the values of the first {@code count} fields. */
    void skip(Cursor in, int count, Unit unit) throws DamagedException {
        for (int i = 0; i < count; i++) {
            fields.get(i).read(in, unit);
        }
    }
}
