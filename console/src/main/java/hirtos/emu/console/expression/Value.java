package hirtos.emu.console.expression;

import hirtos.emu.core.debuginfo.Location;
import hirtos.emu.core.debuginfo.Type;
import java.math.BigInteger;
import java.util.OptionalInt;

/**
 * A typed thing in the guest, or a result. Nothing is read until it is needed.
 *
 * @param offset in bits, into the location
 * @param width of a bit field, and otherwise 0
 */
public record Value(Type type, Location location, long offset, int width) {
    /** A {@code long long}. */
    public static Value of(long number) {
        return of(CTypes.LONG_LONG, number);
    }

    public static Value of(Type type, long bits) {
        return at(type, new Location.Computed(BigInteger.valueOf(bits)));
    }

    public static Value at(Type type, Location location) {
        return new Value(type, location, 0, 0);
    }

    static Value real(Type type, double number) {
        return of(
                type, type.size() == 4 ? Float.floatToRawIntBits((float) number) : Double.doubleToRawLongBits(number));
    }

    static Value truth(boolean holds) {
        return of(CTypes.INT, holds ? 1 : 0);
    }

    public String print(Context context) {
        return Printer.print(this, Format.NATURAL, context);
    }

    /** Where it is, if it is in memory and not a bit field. */
    public OptionalInt address() {
        return location instanceof Location.InMemory memory && width == 0
                ? OptionalInt.of(memory.address() + (int) (offset / 8))
                : OptionalInt.empty();
    }

    Value member(Type.Member member) {
        return new Value(member.type(), location, offset + member.bitOffset(), member.bits());
    }

    Value element(Type element, long index) {
        return new Value(element, location, offset + 8 * index * element.size(), 0);
    }

    long bits() {
        return width == 0 ? 8L * type.size() : width;
    }
}
