package hirtos.emu.riscv;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.function.LongSupplier;

/** {@code mcycle} or {@code minstret}: a count that the core keeps anyway, which software can set and hold. */
final class Counter implements Stateful {
    private final LongSupplier source;
    private long offset;
    private boolean inhibited;

    Counter(LongSupplier source) {
        this.source = source;
    }

    long value() {
        return offset + (inhibited ? 0 : source.getAsLong());
    }

    /** The write takes the place of the writing instruction's own count, so the next instruction reads it back. */
    void writeHalf(boolean high, int half) {
        long old = value();
        long wanted =
                high ? (long) half << 32 | (old & 0xFFFF_FFFFL) : (old & -1L << 32) | Integer.toUnsignedLong(half);
        offset += wanted - old - (inhibited ? 0 : 1);
    }

    boolean isInhibited() {
        return inhibited;
    }

    void inhibit(boolean hold) {
        long kept = value();
        inhibited = hold;
        offset += kept - value();
    }

    void reset() {
        inhibited = false;
        offset -= value();
    }

    @Override
    public void exchange(State state) {
        offset = state.of(offset);
        inhibited = state.of(inhibited);
    }
}
