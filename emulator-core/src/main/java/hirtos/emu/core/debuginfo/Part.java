package hirtos.emu.core.debuginfo;

import java.util.Optional;

/**
 * An element or a member of an object, at any depth, that holds some byte of it.
 *
 * @param path what follows the object's name, as in {@code .slots[3]}; empty for the object itself
 * @param offset of the byte in this part
 */
public record Part(String path, Type type, int offset) {
    /** Damaged debug information may have a structure that holds itself. */
    private static final int DEEPEST = 16;

    /** The innermost part that holds the byte at this offset of an object. */
    public static Part holding(Type object, int offset) {
        return descend(new Part("", object, offset), false, 0);
    }

    /** The outermost part that starts at this offset, and is not an array of structures; else the innermost. */
    public static Part startingAt(Type object, int offset) {
        return descend(new Part("", object, offset), true, 0);
    }

    /** Its name, by that of a pointer to the object. */
    public String through(String pointer) {
        return path.startsWith(".") ? pointer + "->" + path.substring(1) : pointer + "[0]" + path;
    }

    private static Part descend(Part part, boolean stopsAtStart, int depth) {
        if (depth == DEEPEST || (stopsAtStart && part.offset == 0 && !part.isArrayOfStructures())) {
            return part;
        }
        return part.inner()
                .map(inner -> descend(inner, stopsAtStart, depth + 1))
                .orElse(part);
    }

    private boolean isArrayOfStructures() {
        return type.plain() instanceof Type.Array array && array.element().plain() instanceof Type.Composite;
    }

    private Optional<Part> inner() {
        if (type.plain() instanceof Type.Array array && array.element().size() > 0) {
            int size = array.element().size();
            return Optional.of(new Part(path + "[" + (offset / size) + "]", array.element(), offset % size));
        }
        if (type.plain() instanceof Type.Composite composite) {
            for (Type.Member member : composite.members().get()) {
                int inner = offset - (int) (member.bitOffset() / Byte.SIZE);
                if (member.bits() == 0 && inner >= 0 && inner < member.type().size()) {
                    String step = member.name().isEmpty() ? "" : "." + member.name();
                    return Optional.of(new Part(path + step, member.type(), inner));
                }
            }
        }
        return Optional.empty();
    }
}
