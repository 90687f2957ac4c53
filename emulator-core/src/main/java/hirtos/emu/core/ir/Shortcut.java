package hirtos.emu.core.ir;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What some statements on the bulk slots come to, in terms that a host's vector and floating-point instructions have.
 * The statements define the result, and an engine is free to ignore this. Every source is read before any target is
 * written.
 */
public sealed interface Shortcut {
    /** Sticky flags, in a bulk slot. */
    record Flag(int slot, int mask) {}

    /** Integer lanes, in {@code words} slots from {@code slot} on. */
    record Lanes(int slot, int words, int bits, boolean signed) {}

    /**
     * Sets each lane to a formula of {@link #A}, {@link #B} and its own {@link #OLD} value. Lanes are extended to 32 bits
     * for it. If any has 64 it is worked out in 64, where it may multiply only lanes of 32 and may not compare.
     *
     * @param saturated if there is one, the result is a signed word that is limited to the lane's range, and this is set
     *     if that changes it
     */
    record Integers(
            Lanes target,
            Expr formula,
            Lanes a,
            Lanes b,
            @Nullable Flag saturated) implements Shortcut {
        public static final Expr.Slot A = new Expr.Slot(Expr.Slot.FIRST_TEMPORARY);
        public static final Expr.Slot B = new Expr.Slot(Expr.Slot.FIRST_TEMPORARY + 1);
        public static final Expr.Slot OLD = new Expr.Slot(Expr.Slot.FIRST_TEMPORARY + 2);
    }

    /** Rearranges bytes. Each number in the lists is the first of two slots, and {@code from} counts through the sources. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Shuffle(List<Integer> targets, List<Integer> sources, int[] from) implements Shortcut {}

    /**
     * Sets one number, or two or four in single precision. It stands only for the ordinary cases of IEEE 754: rounding to
     * nearest, with no NaN, no overflow and nothing tiny. The statements are {@link Operation}s, and do the rest.
     */
    record Floats(int target, int lanes, FloatTerm value, Status status) implements Shortcut {}

    /**
     * The bits of a floating-point status register.
     *
     * @param rounding zero for rounding to nearest
     * @param flushing zero for denormal numbers to be kept, unless {@code alwaysFlushes}
     */
    record Status(int slot, int inexact, int rounding, int flushing, boolean alwaysFlushes) {}
}
