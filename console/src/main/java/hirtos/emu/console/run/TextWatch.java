package hirtos.emu.console.run;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Looks for a text in what each core prints, so that one core cannot break up another's (Knuth, Morris and Pratt). */
public final class TextWatch implements Stateful {
    private final String text;
    private final byte[] wanted;

    /** For each length matched, the longest shorter match that ends in the same place. */
    private final int[] fallback;

    private int[] matched = new int[0];

    public TextWatch(String text) {
        this.text = text;
        this.wanted = text.getBytes(StandardCharsets.UTF_8);
        this.fallback = new int[wanted.length + 1];
        for (int length = 1; length < wanted.length; length++) {
            fallback[length + 1] = extend(fallback[length], wanted[length]);
        }
    }

    public String text() {
        return text;
    }

    /** Takes a byte of output, and says whether it completes the text. */
    public boolean completedBy(int core, int value) {
        if (core >= matched.length) {
            matched = Arrays.copyOf(matched, core + 1);
        }
        matched[core] = extend(matched[core], (byte) value);
        return matched[core] == wanted.length;
    }

    private int extend(int length, byte next) {
        int kept = length;
        while (kept > 0 && (kept == wanted.length || wanted[kept] != next)) {
            kept = fallback[kept];
        }
        return wanted[kept] == next ? kept + 1 : 0;
    }

    @Override
    public void exchange(State state) {
        matched = Arrays.copyOf(matched, state.of(matched.length));
        state.each(matched);
    }
}
