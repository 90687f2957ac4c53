package hirtos.emu.console.trace;

import hirtos.emu.core.machine.Machine;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** When each pending interrupt was raised. */
final class Requests {
    /** One interrupt of one controller. */
    record Key(Object controller, int number) {}

    private static final class Bank {
        final long[] raised = new long[Long.SIZE];
        final Object controller;
        final int first;
        long pending;

        Bank(Object controller, int first) {
            this.controller = controller;
            this.first = first;
        }
    }

    private final Map<Object, Bank> banks = new HashMap<>();

    /** An interpreted hart reports before each instruction. */
    private Bank latest = new Bank(this, 0);

    void update(Object controller, int first, long bits, Machine machine) {
        if (!latest.controller.equals(controller)) {
            latest = banks.computeIfAbsent(controller, key -> new Bank(key, first));
        }
        Bank bank = latest;
        for (long fresh = bits & ~bank.pending; fresh != 0; fresh &= fresh - 1) {
            bank.raised[Long.numberOfTrailingZeros(fresh)] = machine.now();
        }
        bank.pending = bits;
    }

    /** Uses up the request, and says when it was made. */
    long take(Key key) {
        Bank bank = holding(key);
        if (bank == null) {
            return Sink.UNKNOWN;
        }
        long raised = bank.raised[key.number - bank.first];
        bank.raised[key.number - bank.first] = Sink.UNKNOWN;
        return raised;
    }

    /** A level that outlasts its handler is a new request from then on. */
    void end(Key key, long time) {
        Bank bank = holding(key);
        if (bank != null && bank.raised[key.number - bank.first] == Sink.UNKNOWN) {
            bank.raised[key.number - bank.first] = time;
        }
    }

    private @Nullable Bank holding(Key key) {
        Bank bank = banks.get(key.controller);
        return bank != null && ((bank.pending >>> (key.number - bank.first)) & 1) != 0 ? bank : null;
    }
}
