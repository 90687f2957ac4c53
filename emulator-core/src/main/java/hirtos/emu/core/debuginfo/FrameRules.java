package hirtos.emu.core.debuginfo;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;

/**
 * How to get from a function, at one address, to its caller's registers (DWARF 5, 6.4.1).
 *
 * @param frameAddress gives the canonical frame address, which is the caller's stack pointer
 * @param registers by DWARF number; one with no rule is as the calling convention says
 */
public record FrameRules(
        Function<FrameState, OptionalInt> frameAddress, Map<Integer, Rule> registers, int returnColumn) {
    /** Recovers word {@code index} of one register. */
    @FunctionalInterface
    public interface Rule {
        OptionalInt recover(FrameState frame, int frameAddress, int index);
    }

    public static Function<FrameState, OptionalInt> registerPlus(int number, int offset) {
        return frame -> plus(frame.register(number, 0), offset);
    }

    public static OptionalInt plus(OptionalInt value, int offset) {
        return value.isPresent() ? OptionalInt.of(value.getAsInt() + offset) : value;
    }

    public static Rule savedAt(int offset) {
        return (frame, base, index) -> word(frame, base + offset + 4 * index);
    }

    static OptionalInt word(FrameState frame, int address) {
        return frame.read(address, 4)
                .map(bytes -> OptionalInt.of(
                        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt()))
                .orElse(OptionalInt.empty());
    }
}
