package hirtos.emu.riscv.esp32c3.rom;

import java.util.stream.IntStream;

/**
 * {@code qsort}, as a Shell sort. The comparison is the guest's code, which Java cannot call and wait for, so between
 * comparisons the sort's whole state is a frame on the guest's stack.
 */
final class Sort {
    private static final int BASE = 0;
    private static final int COUNT = 1;
    private static final int SIZE = 2;
    private static final int COMPARE = 3;
    private static final int RETURN = 4;
    private static final int GAP = 5;

    /** The element that is being put in its place, and how far back it has come. */
    private static final int ELEMENT = 6;

    private static final int POSITION = 7;
    private static final int WORDS = 8;

    private Sort() {}

    static void begin(Call call) {
        if (call.unsigned(1) > 1) {
            int gap = call.arg(1) >>> 1;
            int[] frame = {call.arg(0), call.arg(1), call.arg(2), call.arg(3), call.next, gap, gap, gap};
            compare(call, frame, call.hart.x(Call.SP) - (4 * WORDS));
        }
    }

    static void resume(Call call) {
        int sp = call.hart.x(Call.SP);
        int[] frame =
                IntStream.range(0, WORDS).map(i -> call.word(sp + (4 * i))).toArray();
        boolean outOfOrder = call.arg(0) > 0;
        if (outOfOrder) {
            swap(call, frame);
            frame[POSITION] -= frame[GAP];
        }
        if (!outOfOrder || frame[POSITION] < frame[GAP]) {
            frame[ELEMENT]++;
            if (frame[ELEMENT] == frame[COUNT]) {
                frame[GAP] = frame[GAP] == 1 ? 0 : (frame[GAP] / 3) + 1;
                frame[ELEMENT] = frame[GAP];
            }
            frame[POSITION] = frame[ELEMENT];
        }
        if (frame[GAP] == 0) {
            call.hart.setX(Call.SP, sp + (4 * WORDS));
            call.next = frame[RETURN];
        } else {
            compare(call, frame, sp);
        }
    }

    private static void compare(Call call, int[] frame, int sp) {
        IntStream.range(0, WORDS).forEach(i -> call.setWord(sp + (4 * i), frame[i]));
        call.hart.setX(Call.SP, sp);
        call.hart.setX(Call.A0, addressOf(frame, frame[GAP]));
        call.hart.setX(Call.A0 + 1, addressOf(frame, 0));
        call.hart.setX(Call.RA, Rom.SORTING);
        call.next = frame[COMPARE];
    }

    private static void swap(Call call, int[] frame) {
        int left = addressOf(frame, frame[GAP]);
        int right = addressOf(frame, 0);
        for (int i = 0; i != frame[SIZE]; i++) {
            int kept = call.at(left + i);
            call.put(left + i, call.at(right + i));
            call.put(right + i, kept);
        }
    }

    private static int addressOf(int[] frame, int back) {
        return frame[BASE] + ((frame[POSITION] - back) * frame[SIZE]);
    }
}
