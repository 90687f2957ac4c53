package hirtos.emu.core.debuginfo;

/** A piece of reading whose damage costs only what it would have given. */
@FunctionalInterface
interface Reading<T> {
    T read() throws DamagedException;

    static <T> T or(T fallback, Reading<T> reading) {
        try {
            return reading.read();
        } catch (DamagedException e) {
            return fallback;
        }
    }
}
