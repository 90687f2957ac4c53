package hirtos.emu.console.expression;

import hirtos.emu.core.BadInputException;
import hirtos.emu.core.Hex;
import hirtos.emu.core.debuginfo.Location;
import hirtos.emu.core.debuginfo.Type;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Reads and writes the bits of values, wherever they are. */
final class Storage {
    private static final int LARGEST = 1 << 16;

    private final Context context;

    Storage(Context context) {
        this.context = context;
    }

    static BigInteger number(byte[] littleEndian) {
        byte[] reversed = new byte[littleEndian.length];
        for (int i = 0; i < reversed.length; i++) {
            reversed[i] = littleEndian[reversed.length - 1 - i];
        }
        return new BigInteger(1, reversed);
    }

    /** A scalar's bits, extended by its sign. */
    static long extend(Value value, BigInteger bits) {
        int unused = (int) (Long.SIZE - value.bits());
        return CTypes.isSigned(value.type()) ? bits.longValue() << unused >> unused : bits.longValue();
    }

    static double real(Type type, long bits) {
        return type.size() == 4 ? Float.intBitsToFloat((int) bits) : Double.longBitsToDouble(bits);
    }

    /** Empty if any of it is optimized out. */
    Optional<BigInteger> read(Value value) {
        return read(value.location(), value.offset(), widthOf(value));
    }

    BigInteger require(Value value) {
        return read(value).orElseThrow(() -> new BadInputException("the value has been optimized out"));
    }

    /** What it holds now, which later changes to the guest leave alone. */
    Value copy(Value value) {
        return new Value(value.type(), new Location.Computed(require(value)), 0, value.width());
    }

    void write(Value target, BigInteger bits) {
        int count = widthOf(target);
        List<Runnable> writes = new ArrayList<>();
        plan(target.location(), target.offset(), count, bits, writes);
        writes.forEach(Runnable::run);
    }

    private static int widthOf(Value value) {
        if (value.type().size() > LARGEST) {
            throw new BadInputException("a value of " + value.type().size() + " bytes is too large to copy");
        }
        return (int) value.bits();
    }

    private Optional<BigInteger> read(Location location, long offset, int count) {
        if (location instanceof Location.InMemory memory) {
            int address = memory.address() + (int) (offset >> 3);
            byte[] bytes = context.memory()
                    .read(address, bytesOver(offset, count))
                    .orElseThrow(() -> new BadInputException("cannot read memory at " + Hex.word(address)));
            return Optional.of(field(number(bytes), offset & 7, count));
        } else if (location instanceof Location.Computed computed) {
            return Optional.of(field(computed.bits(), offset, count));
        }
        Optional<BigInteger> whole =
                location instanceof Location.OptimizedOut ? Optional.empty() : Optional.of(BigInteger.ZERO);
        int covered = 0;
        for (Part part : parts(location, offset, count)) {
            Optional<BigInteger> bits = part.word < 0
                    ? read(part.location, part.from, part.count)
                    : word(part).map(word -> field(word, part.from, part.count));
            whole = whole.flatMap(sofar -> bits.map(more -> sofar.or(more.shiftLeft(part.to))));
            covered += part.count;
        }
        return covered == count ? whole : Optional.empty();
    }

    /** Finds out first whether every piece has a place, so that a refusal changes nothing. */
    private void plan(Location location, long offset, int count, BigInteger bits, List<Runnable> writes) {
        if (location instanceof Location.InMemory memory) {
            writes.add(() -> store(memory, offset, count, bits));
            return;
        } else if (location instanceof Location.Computed || location instanceof Location.OptimizedOut) {
            throw new BadInputException("cannot assign to something that is in neither memory nor a register");
        }
        for (Part part : parts(location, offset, count)) {
            BigInteger piece = field(bits, part.to, part.count);
            if (part.location instanceof Location.InRegister register && part.word >= 0) {
                writes.add(() -> context.registers()
                        .setWord(
                                register.number(),
                                part.word,
                                insert(word(part).orElse(BigInteger.ZERO), (int) part.from, part.count, piece)
                                        .intValue()));
            } else {
                plan(part.location, part.from, part.count, piece, writes);
            }
        }
    }

    private void store(Location.InMemory memory, long offset, int count, BigInteger bits) {
        byte[] bytes = new byte[bytesOver(offset, count)];
        BigInteger old = count == 8 * bytes.length
                ? BigInteger.ZERO
                : read(memory, offset & ~7, 8 * bytes.length).orElseThrow();
        BigInteger merged = insert(old, (int) (offset & 7), count, bits);
        for (int bit = 0; bit < 8 * bytes.length; bit++) {
            bytes[bit / 8] |= (byte) (merged.testBit(bit) ? 1 << (bit % 8) : 0);
        }
        int address = memory.address() + (int) (offset >> 3);
        if (!context.memory().write(address, bytes)) {
            throw new BadInputException("cannot write memory at " + Hex.word(address));
        }
    }

    /** {@code count} bits, at {@code from} in a location or in one {@code word} of a register, and at {@code to} in the value. */
    private record Part(Location location, int word, long from, int to, int count) {}

    private static List<Part> parts(Location location, long offset, int count) {
        List<Part> parts = new ArrayList<>();
        boolean register = location instanceof Location.InRegister;
        List<Location.Piece> pieces = location instanceof Location.Pieces split
                ? split.pieces()
                : Collections.nCopies(register ? 4 : 0, new Location.Piece(location, Integer.SIZE, 0));
        long start = 0;
        for (int i = 0; i < pieces.size(); i++) {
            Location.Piece piece = pieces.get(i);
            long low = Math.max(start, offset);
            long high = Math.min(start + piece.bits(), offset + count);
            if (low < high) {
                parts.add(new Part(
                        piece.location(), register ? i : -1, piece.offset() + low - start, (int) (low - offset), (int)
                                (high - low)));
            }
            start += piece.bits();
        }
        return parts;
    }

    private Optional<BigInteger> word(Part part) {
        return context.registers().word(((Location.InRegister) part.location).number(), part.word).stream()
                .mapToObj(word -> BigInteger.valueOf(Integer.toUnsignedLong(word)))
                .findFirst();
    }

    private static int bytesOver(long offset, int count) {
        return (int) (((offset & 7) + count + 7) / 8);
    }

    private static BigInteger field(BigInteger bits, long offset, int count) {
        return bits.shiftRight((int) Math.min(offset, Integer.MAX_VALUE)).and(mask(count));
    }

    private static BigInteger insert(BigInteger old, int offset, int count, BigInteger bits) {
        return old.andNot(mask(count).shiftLeft(offset))
                .or(bits.and(mask(count)).shiftLeft(offset));
    }

    private static BigInteger mask(int count) {
        return BigInteger.ONE.shiftLeft(count).subtract(BigInteger.ONE);
    }
}
