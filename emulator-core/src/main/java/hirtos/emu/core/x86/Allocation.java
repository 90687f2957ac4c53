package hirtos.emu.core.x86;

import java.util.List;

/**
 * Which of the guest's registers each of {@link Frame#GUESTS} holds. The rest are in the frame.
 *
 * @param slots the number of each, in five bits
 */
public record Allocation(long slots) {
    public static final int SIZE = Frame.GUESTS.size();

    private static final int BITS = 5;
    private static final long MASK = (1 << BITS) - 1;

    /** Takes the first {@link #SIZE} of them. */
    static Allocation of(List<Integer> registers) {
        long slots = 0;
        for (int i = 0; i < SIZE; i++) {
            slots |= (long) registers.get(i) << (BITS * i);
        }
        return new Allocation(slots);
    }

    int slot(int position) {
        return (int) ((slots >> (BITS * position)) & MASK);
    }

    /** The set of registers that are held. */
    public int held() {
        int held = 0;
        for (int i = 0; i < SIZE; i++) {
            held |= 1 << slot(i);
        }
        return held;
    }

    /** The same, with one that is not held in the place of one that is. */
    public Allocation exchange(int evicted, int admitted) {
        int position = 0;
        while (slot(position) != evicted) {
            position++;
        }
        return new Allocation(slots ^ ((long) (evicted ^ admitted) << (BITS * position)));
    }
}
