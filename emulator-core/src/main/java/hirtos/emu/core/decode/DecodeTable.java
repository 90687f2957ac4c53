package hirtos.emu.core.decode;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds the row for an instruction word. Where rows overlap, the one with more fixed bits wins, and then the earlier.
 *
 * @param <R> what a row holds
 */
public final class DecodeTable<R> {
    private final List<R> rows;
    private final Function<R, Encoding> encodingOf;
    private final int keyBits;

    /** Made when first needed, since most runs meet few of them. */
    private final Map<Integer, List<R>> buckets = new HashMap<>();

    /** {@code keyBits} are the bits that best tell the rows apart; they affect only speed. */
    public DecodeTable(List<R> rows, Function<R, Encoding> encodingOf, int keyBits) {
        this.rows = List.copyOf(rows);
        this.encodingOf = encodingOf;
        this.keyBits = keyBits;
    }

    public List<R> rows() {
        return rows;
    }

    public @Nullable R find(int word) {
        for (R row : buckets.computeIfAbsent(word & keyBits, this::bucket)) {
            if (encodingOf.apply(row).matches(word)) {
                return row;
            }
        }
        return null;
    }

    private List<R> bucket(int key) {
        List<R> bucket = new ArrayList<>();
        for (R row : rows) {
            Encoding encoding = encodingOf.apply(row);
            if (((key ^ encoding.value()) & encoding.mask() & keyBits) == 0) {
                int place = bucket.size();
                while (place > 0 && fixedBits(bucket.get(place - 1)) < fixedBits(row)) {
                    place--;
                }
                bucket.add(place, row);
            }
        }
        return bucket;
    }

    private int fixedBits(R row) {
        return Integer.bitCount(encodingOf.apply(row).mask());
    }
}
