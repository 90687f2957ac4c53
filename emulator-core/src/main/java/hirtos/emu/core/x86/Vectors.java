package hirtos.emu.core.x86;

import static hirtos.emu.core.x86.VectorOpcode.MOVD;
import static hirtos.emu.core.x86.VectorOpcode.MOVD_STORE;
import static hirtos.emu.core.x86.VectorOpcode.MOVHPS;
import static hirtos.emu.core.x86.VectorOpcode.MOVHPS_STORE;
import static hirtos.emu.core.x86.VectorOpcode.MOVQ;
import static hirtos.emu.core.x86.VectorOpcode.MOVQ_STORE;
import static hirtos.emu.core.x86.VectorOpcode.MOVUPS_STORE;
import static hirtos.emu.core.x86.VectorOpcode.POR;
import static hirtos.emu.core.x86.VectorOpcode.PSHUFB;

import hirtos.emu.core.ir.Shortcut;
import java.util.List;

/**
 * Moves bulk slots to and from the host's vector registers. No load is wider than two slots: the host stalls on one that
 * spans two recent stores, and slots are written in pairs.
 */
record Vectors(Assembler out, CodeSpace space, Homes homes) {
    /** The byte of a PSHUFB control that gives zero. */
    static final int NO_BYTE = 0x80;

    void load(Vector target, int slot, int words) {
        out.op(words == 1 ? MOVD : MOVQ, target, homes.ofBulk(slot));
        if (words == 4) {
            out.op(MOVHPS, target, target, homes.ofBulk(slot + 2));
        }
    }

    void store(int slot, int words, Vector source) {
        out.op(words == 1 ? MOVD_STORE : words == 2 ? MOVQ_STORE : MOVUPS_STORE, source, homes.ofBulk(slot));
    }

    /** The low bits of {@code value} in each lane. */
    Constant each(int bits, long value) {
        long mask = -1L >>> (64 - bits);
        long pattern = (value & mask) * Long.divideUnsigned(-1, mask);
        return space.constant(pattern, pattern);
    }

    Constant bytes(int[] values) {
        long[] halves = new long[2];
        for (int i = 0; i < values.length; i++) {
            halves[i / 8] |= (long) values[i] << (8 * (i % 8));
        }
        return space.constant(halves[0], halves[1]);
    }

    /** Sixteen bytes of the result at a time are gathered from each sixteen of the sources. */
    void shuffle(Shortcut.Shuffle shuffle) {
        List<Integer> sources = shuffle.sources();
        List<Integer> targets = shuffle.targets();
        for (int i = 0; i < sources.size(); i++) {
            Vector source = new Vector(i / 2);
            out.op(
                    i % 2 == 0 ? MOVQ : MOVHPS,
                    source,
                    i % 2 == 0 ? new Vector(0) : source,
                    homes.ofBulk(sources.get(i)));
        }
        Vector result = new Vector((sources.size() + 1) / 2);
        for (int i = 0; i < targets.size(); i += 2) {
            Vector into = result;
            for (int source = 0; source < result.number(); source++) {
                int[] control = control(shuffle.from(), 8 * i, 16 * source);
                if (control.length != 0) {
                    out.op(PSHUFB, into, new Vector(source), bytes(control));
                    if (into.number() != result.number()) {
                        out.op(POR, result, result, into);
                    }
                    into = result.next();
                }
            }
            out.op(MOVQ_STORE, result, homes.ofBulk(targets.get(i)));
            if (i + 1 < targets.size()) {
                out.op(MOVHPS_STORE, result, homes.ofBulk(targets.get(i + 1)));
            }
        }
    }

    /** Picks what the sixteen bytes at {@code target} take from those at {@code source}. It is empty if they take none. */
    private static int[] control(int[] from, int target, int source) {
        int[] control = new int[16];
        boolean takes = false;
        for (int i = 0; i < control.length; i++) {
            int index = target + i < from.length ? from[target + i] - source : -1;
            control[i] = index >= 0 && index < control.length ? index : NO_BYTE;
            takes |= control[i] != NO_BYTE;
        }
        return takes ? control : new int[0];
    }
}
