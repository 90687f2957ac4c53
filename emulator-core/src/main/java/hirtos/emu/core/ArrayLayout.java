package hirtos.emu.core;

import jdk.internal.misc.Unsafe;

/** Where an array's elements start, for {@link Unsafe}. */
public final class ArrayLayout {
    public static final long FIRST_BYTE = constant("ARRAY_BYTE_BASE_OFFSET");
    public static final long FIRST_INT = constant("ARRAY_INT_BASE_OFFSET");

    private ArrayLayout() {}

    /** These are ints in JDK 17 and longs in JDK 25, so a direct reference would link with only one of them. */
    private static long constant(String name) {
        try {
            return Unsafe.class.getField(name).getLong(null);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this JDK has no Unsafe." + name, e);
        }
    }
}
