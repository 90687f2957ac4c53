package hirtos.emu.riscv.virt;

import hirtos.emu.core.device.Device;
import hirtos.emu.core.device.InterruptInputs;
import hirtos.emu.core.device.InterruptLine;
import hirtos.emu.core.device.Register;
import hirtos.emu.core.device.Warnings;
import hirtos.emu.core.state.Inspectable;
import hirtos.emu.core.state.State;
import hirtos.emu.riscv.Cause;
import hirtos.emu.riscv.Hart;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;

/**
 * The platform-level interrupt controller, with level-triggered sources. As on QEMU's board each hart has two contexts;
 * the second is for supervisor mode, which our harts lack, so it is left out.
 */
final class Plic extends Device implements InterruptInputs, Inspectable {
    private static final int SOURCES = 96;
    private static final int WORDS = SOURCES / 32;
    private static final int PRIORITY_BITS = 7;

    private final List<Register> priorities = new ArrayList<>();
    private final List<Context> contexts = new ArrayList<>();
    private final int[] levels = new int[WORDS];
    private final int[] pending = new int[WORDS];
    private final int[] claimed = new int[WORDS];

    /** Requests from the console that a gateway has yet to forward. */
    private final int[] requested = new int[WORDS];

    Plic(Warnings warnings, List<Hart> harts) {
        super("plic", warnings);
        Runnable update = this::update;
        for (int source = 0; source < SOURCES; source++) {
            priorities.add(register(4 * source, "priority" + source)
                    .mask(source == 0 ? 0 : PRIORITY_BITS)
                    .onWrite(update));
        }
        for (int i = 0; i < WORDS; i++) {
            int word = i;
            register(0x1000 + 4 * word, "pending" + word).readOnly(() -> pending[word]);
        }
        for (Hart hart : harts) {
            contexts.add(new Context(hart));
        }
    }

    InterruptLine source(int source) {
        return asserted -> {
            if (asserted != has(levels, source)) {
                levels[source / 32] ^= 1 << source;
                update();
            }
        };
    }

    @Override
    public int inputCount() {
        return SOURCES;
    }

    /** Source 0 stands for no interrupt, so it is never pending. */
    @Override
    public void request(int core, int source, boolean raised) {
        if (raised && source != 0) {
            requested[source / 32] |= 1 << source;
        } else {
            requested[source / 32] &= ~(1 << source);
            pending[source / 32] &= ~(1 << source);
        }
        update();
    }

    @Override
    public List<Sheet> inspect(Topic topic) {
        Sheet sheet = Sheet.of("PLIC", "source", "priority", "enabled for", "pending", "active");
        for (int source = 1; source < SOURCES; source++) {
            StringJoiner harts = new StringJoiner(", ");
            for (Context context : contexts) {
                if (context.enables.get(source / 32).has(1 << source)) {
                    harts.add("core " + context.hart.id());
                }
            }
            if (harts.length() > 0 || has(pending, source) || has(claimed, source)) {
                sheet.add(
                        source,
                        priorities.get(source).get(),
                        Sheet.flag(harts.length() > 0, harts.toString()),
                        Sheet.flag(has(pending, source), "pending"),
                        Sheet.flag(has(claimed, source), "active"));
            }
        }
        return topic == Topic.IRQS ? List.of(sheet) : List.of();
    }

    /** A gateway forwards a request and then no other until that one is complete; a request cannot be withdrawn. */
    private void update() {
        for (int word = 0; word < WORDS; word++) {
            pending[word] |= (levels[word] | requested[word]) & ~claimed[word];
            requested[word] &= claimed[word];
        }
        for (Context context : contexts) {
            context.report();
            context.line.set(priorities.get(context.best()).get() > context.threshold.get());
        }
    }

    private static boolean has(int[] bits, int source) {
        return (bits[source / 32] >> source & 1) != 0;
    }

    @Override
    public void reset() {
        super.reset();
        Arrays.fill(pending, 0);
        Arrays.fill(claimed, 0);
        Arrays.fill(requested, 0);
        update();
    }

    @Override
    public void exchange(State state) {
        super.exchange(state);
        state.each(levels);
        state.each(pending);
        state.each(claimed);
        state.each(requested);
    }

    /** A hart's machine-mode view. */
    private final class Context {
        private final Hart hart;
        private final InterruptLine line;
        private final List<Register> enables = new ArrayList<>();
        private final Register threshold;

        Context(Hart hart) {
            this.hart = hart;
            int number = 2 * hart.id();
            line = hart.line(Cause.EXTERNAL_INTERRUPT);
            for (int word = 0; word < WORDS; word++) {
                enables.add(register(0x2000 + 0x80 * number + 4 * word, "enable" + number + "_" + word)
                        .mask(word == 0 ? ~1 : -1)
                        .onWrite(Plic.this::update));
            }
            int base = 0x20_0000 + 0x1000 * number;
            threshold = register(base, "threshold" + number).mask(PRIORITY_BITS).onWrite(Plic.this::update);
            register(base + 4, "claim" + number)
                    .reads(this::best)
                    .onRead(this::claim)
                    .writes(this::complete);
        }

        /** The most urgent source that is pending and enabled, the lowest on a tie, or 0. */
        private int best() {
            int best = 0;
            for (int word = 0; word < WORDS; word++) {
                for (int bits = pending[word] & enables.get(word).get(); bits != 0; bits &= bits - 1) {
                    int source = 32 * word + Integer.numberOfTrailingZeros(bits);
                    best = priorities.get(source).get() > priorities.get(best).get() ? source : best;
                }
            }
            return best;
        }

        private void report() {
            for (int word = 0; hart.listener != null && word < WORDS; word++) {
                Register enabled = enables.get(word);
                hart.listener.interruptsPending(
                        enabled, 32 * word, Integer.toUnsignedLong(pending[word] & enabled.get()));
            }
        }

        private void claim() {
            int source = best();
            if (source != 0) {
                if (hart.listener != null) {
                    hart.listener.interruptTaken(enables.get(source / 32), "plic", source);
                }
                pending[source / 32] &= ~(1 << source);
                claimed[source / 32] |= 1 << source;
                update();
            }
        }

        private void complete(int source) {
            if (source > 0 && source < SOURCES && enables.get(source / 32).has(1 << source)) {
                claimed[source / 32] &= ~(1 << source);
                update();
            }
        }
    }
}
