package hirtos.emu.core.device;

import hirtos.emu.core.state.State;
import hirtos.emu.core.state.Stateful;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Bytes that the user has typed and the guest has not yet taken. A UART shows them one after another as the guest
 * reads, so the line is in effect flow-controlled and nothing is lost to an overrun or a FIFO reset.
 */
public final class InputQueue implements Stateful {
    /** What takes input straight from the queue, and sleeps while there is too little. */
    public interface Reader {
        boolean isWaiting();

        /** More has come, or the input has ended. */
        void retry();
    }

    private final Deque<Byte> bytes = new ArrayDeque<>();
    private Runnable onChange = () -> {};
    private BooleanSupplier interrupts = () -> false;
    private @Nullable Reader reader;
    private boolean ended;
    private boolean endSought;

    /** Connects the UART that receives the input; {@code interruptsOnInput} says if a byte would now raise one. */
    public void connect(Runnable changed, BooleanSupplier interruptsOnInput) {
        onChange = changed;
        interrupts = interruptsOnInput;
    }

    public void connect(Reader only) {
        reader = only;
    }

    /** Whether the end of the input would wake a sleeping machine. */
    public boolean isEndAwaited() {
        return reader != null && reader.isWaiting();
    }

    /** Whether more input could wake a sleeping machine. */
    public boolean isAwaited() {
        return (bytes.isEmpty() && interrupts.getAsBoolean()) || isEndAwaited();
    }

    public void offer(byte[] typed) {
        for (byte b : typed) {
            bytes.add(b);
        }
        onChange.run();
        if (reader != null) {
            reader.retry();
        }
    }

    /** Says that nothing more will be offered. A UART cannot show that, but a kernel's console can. */
    public void end() {
        ended = true;
        if (reader != null) {
            reader.retry();
        }
    }

    /** Whether the guest has asked {@link #hasEnded}. Finding out takes a read, which a host otherwise avoids. */
    public boolean isEndSought() {
        return endSought;
    }

    public boolean hasEnded() {
        endSought = true;
        return ended;
    }

    public boolean hasLine() {
        return bytes.contains((byte) '\n');
    }

    public int size() {
        return bytes.size();
    }

    /** The next byte, or -1. */
    public int peek() {
        Byte next = bytes.peek();
        return next == null ? -1 : next & 0xFF;
    }

    /** Removes the next byte, or gives -1. */
    public int take() {
        int next = peek();
        bytes.poll();
        onChange.run();
        return next;
    }

    public void clear() {
        bytes.clear();
        onChange.run();
    }

    @Override
    public void exchange(State state) {
        List<Byte> waiting = state.value(List.copyOf(bytes));
        bytes.clear();
        bytes.addAll(waiting);
        ended = state.of(ended);
        endSought = state.of(endSought);
    }
}
