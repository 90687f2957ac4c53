package hirtos.emu.core.debuginfo;

import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Makes a type from its entries (DWARF 5, chapter 5). */
final class Types {
    private static final int END_BIG = 1;
    private static final Type UNKNOWN = new Type.Opaque("<unknown type>");

    /** Bounds the work on types that damage has made circular. */
    private int budget = 200;

    private Types() {}

    static Type of(Optional<Entry> entry) {
        return new Types().read(entry);
    }

    private Type read(Optional<Entry> entry) {
        return budget-- <= 0 ? UNKNOWN : entry.map(this::read).orElse(Type.Opaque.VOID);
    }

    private Type read(Entry entry) {
        return switch (entry.tag) {
            case Tag.BASE -> scalar(entry);
            case Tag.POINTER, Tag.REFERENCE, Tag.RVALUE_REFERENCE ->
                new Type.Pointer(target(entry), entry.tag != Tag.POINTER);
            case Tag.TYPEDEF -> new Type.Alias(entry.name(), false, target(entry));
            case Tag.CONST -> new Type.Alias("const", true, target(entry));
            case Tag.VOLATILE -> new Type.Alias("volatile", true, target(entry));
            case Tag.RESTRICT -> new Type.Alias("restrict", true, target(entry));
            case Tag.ATOMIC -> new Type.Alias("_Atomic", true, target(entry));
            case Tag.ARRAY -> array(entry);
            case Tag.STRUCTURE, Tag.UNION, Tag.CLASS -> composite(entry);
            case Tag.ENUMERATION -> enumeration(entry);
            case Tag.SUBPROGRAM, Tag.SUBROUTINE_TYPE ->
                new Type.Signature(
                        target(entry),
                        entry.children(Tag.PARAMETER).stream().map(this::target).toList(),
                        !entry.children(Tag.UNSPECIFIED_PARAMETERS).isEmpty());
            default -> UNKNOWN;
        };
    }

    private Type target(Entry entry) {
        return entry.holder(At.TYPE).has(At.TYPE) && entry.type().isEmpty() ? UNKNOWN : read(entry.type());
    }

    private static int size(Entry entry) {
        return Math.max(0, (int) entry.number(At.BYTE_SIZE, 0));
    }

    private static Type scalar(Entry entry) {
        if (entry.number(At.ENDIANITY, 0) == END_BIG) {
            return new Type.Opaque("big-endian " + entry.name());
        }
        Type.Encoding encoding = switch ((int) entry.number(At.ENCODING, 0)) {
            case 2 -> Type.Encoding.BOOLEAN;
            case 4 -> Type.Encoding.FLOAT;
            case 5 -> Type.Encoding.SIGNED;
            case 6 -> Type.Encoding.SIGNED_CHARACTER;
            case 7, 0x10 -> Type.Encoding.UNSIGNED;
            case 8 -> Type.Encoding.UNSIGNED_CHARACTER;
            default -> null;
        };
        int size = size(entry);
        boolean readable = encoding == Type.Encoding.FLOAT ? size == 4 || size == 8 : size >= 1 && size <= 8;
        return encoding != null && readable
                ? new Type.Scalar(entry.name(), size, encoding)
                : new Type.Opaque(entry.name());
    }

    private Type array(Entry entry) {
        Type type = target(entry);
        List<Entry> dimensions = entry.children(Tag.SUBRANGE);
        for (int i = dimensions.size() - 1; i >= 0 && budget-- > 0; i--) {
            type = new Type.Array(type, (int) count(dimensions.get(i)));
        }
        return type;
    }

    /** Negative if it is not a constant. */
    private static long count(Entry dimension) {
        long lower = dimension.number(At.LOWER_BOUND, 0);
        return dimension.number(At.COUNT, dimension.number(At.UPPER_BOUND, lower - 2) - lower + 1);
    }

    private Type enumeration(Entry entry) {
        List<Type.Enumerator> constants = entry.children(Tag.ENUMERATOR).stream()
                .map(constant -> new Type.Enumerator(constant.name(), constant.number(At.CONST_VALUE, 0)))
                .toList();
        boolean signed = target(entry).plain() instanceof Type.Scalar base
                ? base.encoding().isSigned()
                : constants.stream().anyMatch(constant -> constant.value() < 0);
        int size = size(entry);
        return size < 1 || size > 8 ? UNKNOWN : new Type.Enumeration(entry.name(), size, signed, constants);
    }

    /** A file that only points to a structure may leave its definition to another. */
    private static Type composite(Entry declared) {
        Entry entry = declared.has(At.DECLARATION)
                ? declared.unit
                        .info
                        .names()
                        .definition(Set.of(declared.tag), declared.name())
                        .orElse(declared)
                : declared;
        String keyword = switch (entry.tag) {
            case Tag.UNION -> "union";
            case Tag.CLASS -> "class";
            default -> "struct";
        };
        return new Type.Composite(
                keyword,
                entry.name(),
                size(entry),
                () -> entry.children.stream()
                        .filter(child ->
                                (child.tag == Tag.MEMBER || child.tag == Tag.INHERITANCE) && !child.has(At.DECLARATION))
                        .flatMap(child ->
                                Reading.or(Optional.<Type.Member>empty(), () -> Optional.of(member(child))).stream())
                        .toList());
    }

    private static Type.Member member(Entry entry) throws DamagedException {
        Type type = new Types().target(entry);
        long bits = entry.number(At.BIT_SIZE, 0);
        if (bits < 0 || bits > Long.SIZE) {
            throw new DamagedException("a bit field is too wide");
        }
        long offset = entry.number(At.DATA_BIT_OFFSET, 8 * byteOffset(entry));
        if (entry.has(At.BIT_OFFSET)) {
            // Before version 4 it is counted from the most significant bit of a storage unit.
            offset += 8 * entry.number(At.BYTE_SIZE, type.size()) - entry.number(At.BIT_OFFSET, 0) - bits;
        }
        return new Type.Member(entry.name(), type, Math.max(0, offset), (int) bits);
    }

    /** Version 2 writes it as {@code DW_OP_plus_uconst}. A virtual base has a longer expression, and is left out. */
    private static long byteOffset(Entry member) throws DamagedException {
        Optional<Attribute> block =
                member.own(At.MEMBER_LOCATION).filter(value -> value.kind() == Attribute.Kind.BLOCK);
        if (block.isEmpty()) {
            return member.number(At.MEMBER_LOCATION, 0);
        }
        Cursor code = block.get().content();
        if (code.u8() != 0x23) {
            throw new DamagedException("a member with no fixed place");
        }
        return code.uleb();
    }
}
